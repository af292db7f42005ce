using NodeSdk.Checking;
using NodeSdk.CompilerServices;

namespace NodeSdk.Planning;

/// <summary>Says which slot holds each value of a run.</summary>
internal sealed class GraphLayout(CheckedGraph graph)
{
    /// <summary>The slot that is always absent. Every parameter that nothing sets reads it.</summary>
    public const int AbsentSlot = 0;

    /// <summary>The graph's inputs take the slots from here on, in their order.</summary>
    public const int FirstInputSlot = 1;

    /// <summary>The values that a run's slots start with, which include the constants.</summary>
    public Slot[] InitialSlots { get; set; } = [];

    public StepLayout[] Steps { get; } = new StepLayout[graph.Nodes.Count];

    public GraphInput[] Inputs { get; } = [.. graph.Inputs];

    public int[] OutputSlots { get; set; } = [];

    /// <summary>The secrets among the inputs, the trigger and the variables.</summary>
    public SecretSource[] SecretsAtStart { get; } = [.. graph.Secrets.Where(secret => secret.From.Root != TemplateRoot.Nodes)];

    /// <summary>Returns the slot that an edge from <paramref name="source"/> reads.</summary>
    public int SlotOf(Source source) =>
        source switch
        {
            { Node: null } => FirstInputSlot + source.Port,
            { Port: Source.Completed } => Steps[source.Node.Index].OutcomeSlots,
            { Port: Source.Error } => Steps[source.Node.Index].OutcomeSlots + 1,
            _ => Steps[source.Node.Index].FirstOutput + source.Port,
        };
}
