using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Reads a graph's <c>edges</c> and <c>outputs</c>, and connects the nodes.</summary>
internal sealed class EdgeReader(GraphScope scope)
{
    private static readonly string[] Keys = ["from", "to", "meta"];

    /// <summary>The result for each pair of schemas compared so far, since large graphs repeat the same few pairs of ports.</summary>
    private readonly Dictionary<(Schema, Schema), string?> _mismatches = [];

    public void ReadEdge(NodeValue json)
    {
        var edge = new KeyedObject(json, "an edge", Keys, scope.Problems);
        NodeValue from = edge.RequiredString("from", "edge");
        NodeValue to = edge.RequiredString("to", "edge");
        Source? source = from.IsNull ? null : FindSource(from);
        if (to.IsNull || FindTarget(to) is not (GraphNode target, int port))
        {
            return;
        }

        // An edge with a bad source is still connected, so that its parameter is not also reported as having no value.
        target.Connect(new IncomingEdge(source ?? Source.Unresolved, port, to.Offset));
        if (source is { } known && port != IncomingEdge.Control && ExpectValue(known, from))
        {
            CheckFit(known, from, target.Parameters[port], to);
        }
    }

    public void ReadOutput(Member output)
    {
        if (output.Value.Text is null)
        {
            scope.Problems.Add(
                ProblemKind.InvalidValue,
                output.Value.Offset,
                $"The output {Wording.Quote(output.Name)} must name a port as \"node.port\", but is {Wording.KindOf(output.Value)}."
            );
        }
        else if (FindSource(output.Value) is { } source && ExpectValue(source, output.Value))
        {
            scope.Graph.Outputs.Add(new GraphOutput(output.Name, source));
        }
    }

    /// <summary>Resolves the start of an edge, or returns null if it cannot be found.</summary>
    private Source? FindSource(NodeValue end)
    {
        bool hasPort = SplitEnd(end, out ReadOnlySpan<char> id, out ReadOnlySpan<char> port);
        if (GraphNames.IsInputs(id))
        {
            if (hasPort)
            {
                return scope.Names.FindInput(port.ToString(), end.Offset);
            }

            scope.Problems.Add(ProblemKind.UnknownPort, end.Offset, "'inputs' is not a node. Name one input, as in \"inputs.price\".");
            return null;
        }

        if (scope.Names.FindNode(id, end.Offset) is not { } node)
        {
            return null;
        }

        return hasPort ? scope.Names.FindOutput(node, port, end.Offset) : new Source(node, Source.Completed);
    }

    /// <summary>Resolves the end of an edge, or returns null if its node cannot be found.</summary>
    private (GraphNode Node, int Port)? FindTarget(NodeValue end)
    {
        bool hasPort = SplitEnd(end, out ReadOnlySpan<char> id, out ReadOnlySpan<char> port);
        if (GraphNames.IsInputs(id))
        {
            scope.Problems.Add(
                ProblemKind.UnknownNode,
                end.Offset,
                "An edge cannot end at the graph's inputs. Are 'from' and 'to' the wrong way round?"
            );
            return null;
        }

        if (scope.Names.FindNode(id, end.Offset) is not { } node)
        {
            return null;
        }

        // Where the port cannot be found, the edge is kept as a control edge, so that a cycle through it is still seen.
        int index =
            hasPort && node.Type is not null ? ParameterChecker.FindOrAdd(node, port, end.Offset, scope.Problems) : IncomingEdge.Control;
        if (index >= 0 && node.Parameters[index] is { IsConnectable: false } parameter)
        {
            string advice = parameter.IsConfigurable ? "Set it in the node's config, or mark it [Connectable]." : "Mark it [Connectable].";
            scope.Problems.Add(
                ProblemKind.NotConnectable,
                end.Offset,
                $"The parameter '{parameter.Name}' of node {node} is not connectable. {advice}",
                parameter: parameter.Name
            );
        }

        return (node, index);
    }

    /// <summary>Returns whether a source carries a value, after reporting it if it does not.</summary>
    private bool ExpectValue(Source source, NodeValue end)
    {
        if (source is not { Port: Source.Completed, Node: { } node })
        {
            return true;
        }

        string port = node.Outputs?.Names.FirstOrDefault() ?? "port";
        string example = Wording.Show($"{node.Id}.{port}");
        scope.Problems.Add(
            ProblemKind.TypeMismatch,
            end.Offset,
            $"{Wording.Quote(node.Id)} alone means \"completed\" and carries no value. Name an output, as in {example}."
        );
        return false;
    }

    private void CheckFit(Source source, NodeValue from, Port target, NodeValue to)
    {
        Schema given = scope.Graph.SchemaOf(source);
        if (!_mismatches.TryGetValue((given, target.Schema), out string? mismatch))
        {
            mismatch = SchemaFit.FindMismatch(given, target.Schema, sourceIsClosed: source.Node is not null, scope.Limits);
            _mismatches[(given, target.Schema)] = mismatch;
        }

        if (mismatch is not null)
        {
            scope.Problems.Add(
                ProblemKind.TypeMismatch,
                to.Offset,
                $"The type of {Wording.Quote(from.Text!)} can never fit {Wording.Quote(to.Text!)}: {mismatch}.",
                parameter: target.Name
            );
        }
    }

    /// <summary>Splits <c>node.port</c> at its first dot, and returns whether it names a port.</summary>
    private static bool SplitEnd(NodeValue end, out ReadOnlySpan<char> id, out ReadOnlySpan<char> port)
    {
        ReadOnlySpan<char> text = end.Text.AsSpan();
        int dot = text.IndexOf('.');
        id = dot < 0 ? text : text[..dot];
        port = dot < 0 ? default : text[(dot + 1)..];
        return dot >= 0;
    }
}
