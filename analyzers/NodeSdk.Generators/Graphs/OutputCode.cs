using NodeSdk.Checking;

namespace NodeSdk.Generators.Graphs;

/// <summary>
/// Describes a member of a graph's <c>Outputs</c> record. It has the type of its source, and is an <c>Optional</c> if a completed run
/// may lack it.
/// </summary>
internal sealed class OutputCode(GraphCode graph, GraphOutput output, string member)
{
    private readonly PortCode? _port = graph.PortOf(output.From) is { CanBeNamed: true } port ? port : null;
    private readonly InputCode? _input =
        output.From.Node is null && graph.Inputs![output.From.Port] is { IsShownTyped: true } input ? input : null;

    public string Member => member;

    public string DeclaredType => IsOptional ? $"Optional<{Type}>" : Type;

    public bool IsPublic => _port?.IsPublic ?? _input?.IsPublic ?? true;

    public string Description =>
        output.From.Node is { } node ? $"From the node {ValueLiterals.CommentText(node.ToString())}." : "From an input.";

    private string Type => _port?.Type ?? _input?.Type ?? "NodeValue";

    private bool IsOptional =>
        (graph.CanStop && output.From.Node is not null) || graph.Liveness.MayBeDead(output.From) || graph.Liveness.MayBeAbsent(output.From);

    /// <summary>Returns the expression that gives the member at the end of a run.</summary>
    public string Read()
    {
        // JSON is made now, so that a value that it cannot hold fails the run, as it does in a loaded graph.
        string value = Type switch
        {
            "NodeValue" => $"JsonWriters.ToPlain({ReadValue()})",
            "global::System.Collections.Generic.IReadOnlyList<global::NodeSdk.NodeValue>" => $"JsonWriters.ToPlainItems({ReadValue()})",
            _ => ReadValue(),
        };
        if (IsOptional)
        {
            value = $"Optional.Of<{Type}>({value})";
        }

        string hasValue = graph.HasValue(output.From, isAtEnd: true);
        return hasValue == Conditions.True ? value : $"{hasValue} ? {value} : default({DeclaredType})";
    }

    private string ReadValue()
    {
        Source from = output.From;
        if (_input is not null)
        {
            return graph.ValueOf(from);
        }

        if (_port is null)
        {
            return graph.JsonOf(from);
        }

        if (!graph.StepOf(from).Code.IsTyped)
        {
            return _port.FromSlot(graph.SlotOf(from));
        }

        // A lazy sequence was read when its node returned, while the services of that call were still there.
        return _port.HasSequence ? $"ReadStored({graph.SlotOf(from)}, {graph.ValueOf(from)})" : graph.ValueOf(from);
    }
}
