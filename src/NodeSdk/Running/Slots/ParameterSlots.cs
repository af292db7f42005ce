using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NodeSdk.CompilerServices;

/// <summary>
/// A node's <see cref="ParameterBag"/> by slot, for its generated binder. Indexes are not checked: the binder and the
/// schema that the slots were laid out from come from one model.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct ParameterSlots
{
    private readonly ref Slot _first;
    private readonly ref int _places;
    private readonly RunState _run;
    private readonly int _node;

    internal ParameterSlots(RunFrame frame, int node, int[] places)
        : this(frame, node, frame.Slots, places) { }

    internal ParameterSlots(RunState run, int node, Slot[] slots, int[] places)
    {
        _first = ref MemoryMarshal.GetArrayDataReference(slots);
        _places = ref MemoryMarshal.GetArrayDataReference(places);
        (_run, _node) = (run, node);
    }

    /// <summary>The node's context, for the members that are injected.</summary>
    public NodeContext Context => new(_run.CreateHandle(_node));

    /// <summary>The slot of a parameter, counted in the order of the schema.</summary>
    public ref readonly Slot this[int index] => ref Unsafe.Add(ref _first, Unsafe.Add(ref _places, index));
}
