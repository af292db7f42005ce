using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NodeSdk.CompilerServices;

/// <summary>
/// Gives a node's generated binder the slots of its parameters. Indexes are not checked, because the binder and the schema that the slots
/// were laid out from are generated from the same model.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct ParameterSlots
{
    private readonly ref Slot _first;
    private readonly ref int _firstSlotIndex;
    private readonly RunState _run;
    private readonly int _node;

    internal ParameterSlots(RunFrame frame, int node, int[] slotIndexes)
        : this(frame, node, frame.Slots, slotIndexes) { }

    internal ParameterSlots(RunState run, int node, Slot[] slots, int[] slotIndexes)
    {
        _first = ref MemoryMarshal.GetArrayDataReference(slots);
        _firstSlotIndex = ref MemoryMarshal.GetArrayDataReference(slotIndexes);
        _run = run;
        _node = node;
    }

    /// <summary>The node's context, for the members that are injected.</summary>
    public NodeContext Context => new(_run.CreateHandle(_node));

    /// <summary>The slot of a parameter, counted in the order of the schema.</summary>
    public ref readonly Slot this[int index] => ref Unsafe.Add(ref _first, Unsafe.Add(ref _firstSlotIndex, index));
}
