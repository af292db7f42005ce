using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Checks the graph that a parameter holds, inline or by id.</summary>
internal sealed class SubgraphChecker(GraphChecker checker, Func<string, JsonFile, JsonFile?> findGraph)
{
    /// <summary>
    /// The graphs checked so far, by id and given inputs. Without it, graphs that each use the next twice would take exponential time.
    /// </summary>
    private readonly Dictionary<string, CheckedGraph?> _checked = [];

    /// <summary>The graphs being checked, outermost first; an inline one has no id.</summary>
    private readonly List<string?> _open = [];

    /// <summary>
    /// Checks the graph that <paramref name="value"/> holds or names. It returns null if there is none, or if it is nested too deeply.
    /// </summary>
    public CheckedGraph? Check(GraphScope scope, GraphNode node, Port parameter, NodeValue value)
    {
        IEnumerable<string> extraParameters = node.Parameters.Names.Skip(node.Parameters.DeclaredCount);
        string[] given = [.. parameter.SubgraphInputs!.Union(extraParameters, StringComparer.OrdinalIgnoreCase)];
        CheckedGraph? body = null;
        if (value.Text is { } id && _open.Contains(id))
        {
            scope.Problems.Add(
                ProblemKind.Cycle,
                value.Offset,
                $"The graph {Wording.Quote(id)} would contain itself. To repeat something, use a loop node.",
                parameter: parameter.Name
            );
        }
        else if (_open.Count < checker.Limits.MaxGraphDepth)
        {
            _open.Add(value.Text);
            body = value.Text is null ? checker.Check(scope.File, value, scope.Problems, given) : CheckById(scope, parameter, value, given);
            _open.RemoveAt(_open.Count - 1);
        }

        if (_open.Count + 1 + (body?.Depth ?? 0) > checker.Limits.MaxGraphDepth)
        {
            scope.Problems.Add(ProblemKind.LimitExceeded, value.Offset, checker.Limits.TooManyLevels(), parameter: parameter.Name);
            return null;
        }

        if (body is not null)
        {
            scope.Graph.Depth = Math.Max(scope.Graph.Depth, body.Depth + 1);
            CheckInputs(scope, node, parameter, body, given, value.Offset);
            MarkSecretParameters(node, body);
        }

        return body;
    }

    /// <summary>Reports each input that the nested graph requires and the node does not give.</summary>
    private static void CheckInputs(GraphScope scope, GraphNode node, Port parameter, CheckedGraph body, string[] given, int offset)
    {
        foreach (GraphInput input in body.Inputs)
        {
            if (!input.IsRequired || given.Contains(input.Name, StringComparer.OrdinalIgnoreCase))
            {
                continue;
            }

            string advice = node.Parameters.AcceptsExtraParameters
                ? "Wire or configure a port of that name on the node."
                : $"The node gives only {Wording.List(given.Select(Wording.Quote))}.";
            scope.Problems.Add(
                ProblemKind.MissingParameter,
                offset,
                $"The graph in node {node} needs the input {Wording.Quote(input.Name)}. {advice}",
                parameter: parameter.Name
            );
        }
    }

    /// <summary>Marks the extra parameters that the nested graph treats as secrets, so that they are secret outside it too.</summary>
    private static void MarkSecretParameters(GraphNode node, CheckedGraph body)
    {
        foreach (SecretSource secret in body.Secrets.Where(secret => secret.From.Root == TemplateRoot.Inputs))
        {
            int index = node.Parameters.IndexOf(body.Inputs[secret.From.Source.Port].Name.AsSpan());
            if (index >= node.Parameters.DeclaredCount)
            {
                node.Parameters[index].Schema.IsSecret = true;
            }
        }
    }

    private CheckedGraph? CheckById(GraphScope scope, Port parameter, NodeValue id, string[] given)
    {
        string key = NodeValue.CreateArray(id, ObjectBuilder.Strings(given)).ToJsonString();
        if (_checked.TryGetValue(key, out CheckedGraph? known))
        {
            return known;
        }

        try
        {
            if (findGraph(id.Text!, scope.File) is { } file)
            {
                CheckedGraph graph = checker.Check(file, file.Root, scope.Problems.ForReferencedFile(file), given);
                _checked[key] = graph;
                return graph;
            }

            scope.Problems.Add(
                ProblemKind.UnknownGraph,
                id.Offset,
                $"There is no graph with the id {Wording.Quote(id.Text!)}. Put its file beside this one, or give the graph inline.",
                parameter: parameter.Name
            );
        }
        catch (GraphException e)
        {
            scope.Problems.Add(
                ProblemKind.UnknownGraph,
                id.Offset,
                $"The graph {Wording.Quote(id.Text!)} cannot be read: {e.Diagnostics[0]}",
                parameter: parameter.Name
            );
        }

        return null;
    }
}
