using NodeSdk.Checking;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Graphs;

/// <summary>
/// Describes a member of a graph's <c>Outputs</c> record. It has the type of its source, and is an <c>Optional</c> if a completed run
/// may lack it.
/// </summary>
internal sealed class OutputCode(GraphCode graph, GraphOutput output, string member)
{
    private const string Sequence = "global::System.Collections.Generic.IEnumerable<";

    private readonly PortCode? _port = graph.PortOf(output.From) is { CanBeNamed: true } port ? port : null;
    private readonly InputCode? _input =
        output.From.Node is null && graph.Inputs![output.From.Port] is { IsShownTyped: true } input ? input : null;

    public string Member => member;

    public string DeclaredType => IsOptional ? $"Optional<{Type}>" : Type;

    public bool IsPublic => _port?.IsPublic ?? _input?.IsPublic ?? true;

    public string Description =>
        output.From.Node is { } node ? $"From the node {ValueLiterals.CommentText(node.ToString())}." : "From an input.";

    /// <summary>
    /// The node that gives the output as a sequence, or null for any other output. A sequence may be lazy and read from the scope of the
    /// node's call, so it is enumerated into a field when the node returns.
    /// </summary>
    public GraphNode? SequenceSource => _port?.Type.StartsWith(Sequence, StringComparison.Ordinal) == true ? output.From.Node : null;

    public string ItemsDeclaration => $"private {Type} {ItemsField};";

    private string ItemsField => $"_itemsOf{member.TrimStart('@')}";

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

    /// <summary>Returns the statement that enumerates a sequence, unless it is a collection already.</summary>
    public string KeepItems()
    {
        string value = graph.ValueOf(output.From);
        string collection = "global::System.Collections.Generic.IReadOnlyCollection<" + Type[Sequence.Length..].TrimEnd('?');
        string keep = $"{ItemsField} = {value} is null or {collection} ? {value} : global::System.Linq.Enumerable.ToArray({value});";
        return _port!.Wrapper switch
        {
            Wrapper.None => keep,
            Wrapper.Optional => $"if (outputs.{_port.Member}.HasValue) {keep}",
            _ => $"if (outputs.{_port.Member}.IsTaken) {keep}",
        };
    }

    private string ReadValue()
    {
        if (SequenceSource is not null)
        {
            return ItemsField;
        }

        Source from = output.From;
        if (_input is not null)
        {
            return graph.ValueOf(from);
        }

        if (_port is null)
        {
            return graph.JsonOf(from);
        }

        return graph.StepOf(from).Code.IsTyped ? graph.ValueOf(from) : _port.FromSlot(graph.SlotOf(from));
    }
}
