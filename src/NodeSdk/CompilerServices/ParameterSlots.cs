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

    internal ParameterSlots(Slot[] slots, int[] places)
    {
        _first = ref MemoryMarshal.GetArrayDataReference(slots);
        _places = ref MemoryMarshal.GetArrayDataReference(places);
    }

    /// <summary>The slot of a parameter, counted in the order of the schema.</summary>
    public ref readonly Slot this[int index] => ref Unsafe.Add(ref _first, Unsafe.Add(ref _places, index));
}

/// <summary>The slots of a node's outputs, for its generated code. As in <see cref="ParameterSlots"/>, indexes are not checked.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct OutputSlots
{
    private readonly ref Slot _first;

    internal OutputSlots(Slot[] slots, int first) => _first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(slots), first);

    /// <summary>The slot of an output, counted in the order of the schema.</summary>
    public ref Slot this[int index] => ref Unsafe.Add(ref _first, index);
}
