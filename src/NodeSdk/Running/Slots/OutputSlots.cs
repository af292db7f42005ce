using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Gives a node's generated code the slots of its outputs. As in <see cref="ParameterSlots"/>, indexes are not checked.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct OutputSlots
{
    private readonly ref Slot _first;
    private readonly NodeIdentity _node;

    internal OutputSlots(Slot[] slots, int first, NodeIdentity node)
    {
        _first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(slots), first);
        _node = node;
    }

    /// <summary>The slot of an output, counted in the order of the schema.</summary>
    public ref Slot this[int index] => ref Unsafe.Add(ref _first, index);

    /// <summary>
    /// Marks every named branch as not taken, and returns the index of the branch called <paramref name="name"/> for the caller to set.
    /// Returns -1 if the name is null.
    /// </summary>
    /// <exception cref="InvalidOperationException">The config names no such branch.</exception>
    public int ChooseBranch(string? name)
    {
        for (int i = _node.NamedBranches.Start.Value; i < _node.NamedBranches.End.Value; i++)
        {
            this[i].SetDead();
        }

        if (name is null)
        {
            return -1;
        }

        int index = _node.IndexOfBranch(name);
        if (index < 0)
        {
            throw NoSuchBranch(name);
        }

        return index;
    }

    private static InvalidOperationException NoSuchBranch(string name) =>
        new($"The node took the branch {Wording.Quote(name)}, which its config does not name.");
}
