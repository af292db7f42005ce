using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>The slots of a node's outputs, for its generated code. As in <see cref="ParameterSlots"/>, indexes are not checked.</summary>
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

    /// <summary>Makes every branch that the node's config names dead. Returns the index of the one to set after all, or -1.</summary>
    /// <exception cref="InvalidOperationException">The config names no such branch.</exception>
    public int ChooseBranch(string? name)
    {
        for (int i = _node.NamedBranches.Start.Value; i < _node.NamedBranches.End.Value; i++)
        {
            this[i].SetDead();
        }

        return name is null ? -1
            : _node.IndexOfBranch(name) is >= 0 and int index ? index
            : throw NoSuchBranch(name);
    }

    private static InvalidOperationException NoSuchBranch(string name) =>
        new($"The node took the branch {Wording.Quote(name)}, which its config does not name.");
}
