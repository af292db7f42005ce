using NodeSdk.Checking;
using NodeSdk.CompilerServices;

namespace NodeSdk.Planning;

/// <summary>Where every value of a run lives. A run's slots start as a copy of <paramref name="Template"/>, which holds the constants.</summary>
internal sealed record GraphLayout(Slot[] Template, StepLayout[] Steps, GraphInput[] Inputs, string[] OutputNames, int[] OutputSlots)
{
    /// <summary>Always absent: the slot of each parameter that nothing sets.</summary>
    public const int AbsentSlot = 0;

    /// <summary>The graph's inputs take the slots from here on, in their order.</summary>
    public const int FirstInputSlot = 1;
}
