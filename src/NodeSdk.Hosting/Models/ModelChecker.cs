using NodeSdk.Checking;

namespace NodeSdk.Hosting.Models;

/// <summary>
/// Checks a graph against its model owner's rules. It reads the JSON itself, since the rules also apply to a draft that has other errors.
/// </summary>
internal sealed class ModelChecker(Owner owner, string? contextId, NodeCatalog catalog, Problems problems)
{
    /// <summary>The context that the graph names, or all of the owner's if it names none.</summary>
    private readonly ModelContext[] _contexts = [.. owner.Rules.Contexts.Where(context => contextId is null || context.Id == contextId)];

    /// <summary>Checks a graph's <c>x-model</c> and, if that names a known owner, the graph against the owner's rules.</summary>
    public static List<GraphDiagnostic> Check(JsonFile file, NodeCatalog catalog)
    {
        NodeValue graph = file.ReadWhole();
        var problems = new Problems(file);
        var info = new ModelInfo(graph);
        info.Check(catalog, problems);
        if (info.FindOwner(catalog) is { } owner)
        {
            var checker = new ModelChecker(owner, info["context"].Text, catalog, problems);
            checker.CheckGraph(graph, ownerOffset: info["owner"].Offset);
        }

        return problems.Locate();
    }

    /// <summary>Describes the limit that a count breaks, such as "exactly 1 trigger". Returns null if it breaks none.</summary>
    private static string? DescribeBrokenLimit(int count, int min, int? max, string singular, string plural)
    {
        if (count < min)
        {
            return Describe("at least", min);
        }

        if (count > max)
        {
            return Describe("at most", max.Value);
        }

        return null;

        string Describe(string comparison, int limit)
        {
            string noun = limit == 1 ? singular : plural;
            return min == max ? $"exactly {limit} {noun}" : $"{comparison} {limit} {noun}";
        }
    }

    /// <summary>Reads the edges that join two of the given nodes.</summary>
    private static List<Edge> ReadEdges(NodeValue graph, Node[] nodes)
    {
        Dictionary<string, Node> byId = nodes.ToDictionary(node => node.Id);
        List<Edge> edges = [];
        foreach (NodeValue json in KeyedObject.Find(graph, "edges").Items)
        {
            string[] start = (KeyedObject.Find(json, "from").Text ?? "").Split('.', 2);
            string[] end = (KeyedObject.Find(json, "to").Text ?? "").Split('.', 2);
            if (byId.TryGetValue(start[0], out Node? from) && byId.TryGetValue(end[0], out Node? to))
            {
                edges.Add(new Edge(from, Output: start.ElementAtOrDefault(1), to, json.Offset));
            }
        }

        return edges;
    }

    /// <summary>Checks a graph, and the graphs nested in it.</summary>
    /// <param name="graph">The graph's JSON.</param>
    /// <param name="ownerOffset">
    /// Where to report that there are too few of a kind of component. It is null for a nested graph, to which minimum counts do not apply.
    /// </param>
    private void CheckGraph(NodeValue graph, int? ownerOffset)
    {
        Node[] nodes = [.. KeyedObject.Find(graph, "nodes").Items.Select(ReadNode).OfType<Node>().DistinctBy(node => node.Id)];
        List<Edge> edges = ReadEdges(graph, nodes);
        foreach (ComponentKind kind in Enum.GetValues<ComponentKind>())
        {
            IEnumerable<int> offsets = kind switch
            {
                ComponentKind.Link => edges.Select(edge => edge.Offset),
                ComponentKind.Swimlane => KeyedObject.Find(graph, "x-lanes").Items.Select(lane => lane.Offset),
                _ => nodes.Where(node => node.Kind == kind).Select(node => node.Json.Offset),
            };
            CheckCount(kind, [.. offsets], ownerOffset);
        }

        ILookup<string, Edge> outgoing = edges.ToLookup(edge => edge.From.Id);
        ILookup<string, Edge> incoming = edges.ToLookup(edge => edge.To.Id);
        foreach (Node node in nodes)
        {
            CheckContext(node);
            CheckSuccessors(node, outgoing[node.Id]);
            CheckPredecessors(node, incoming[node.Id]);
            CheckNestedGraphs(node);
        }
    }

    /// <summary>Reads a node. Returns null if it has no id or its type is unknown, which the graph's own checks report.</summary>
    private Node? ReadNode(NodeValue json)
    {
        if (
            KeyedObject.Find(json, "id").Text is not { } id
            || catalog.Find(KeyedObject.Find(json, "type").Text ?? "") is not { } descriptor
        )
        {
            return null;
        }

        return new Node(id, descriptor, Owner.KindOf(descriptor), json);
    }

    private void CheckCount(ComponentKind kind, int[] offsets, int? ownerOffset)
    {
        // An owner that lists no kinds of component allows them all.
        if (owner.Rules.Components.Count == 0)
        {
            return;
        }

        if (!owner.Rules.Components.TryGetValue(kind, out ComponentRules? rules))
        {
            foreach (int offset in offsets)
            {
                Report(offset, $"has no component of the kind {kind.ToString().ToLowerInvariant()}. Remove this one.");
            }

            return;
        }

        int count = offsets.Length;
        int min = ownerOffset is null ? 0 : rules.Min;
        if (DescribeBrokenLimit(count, min, rules.Max, rules.Label!, rules.PluralLabel!) is { } limit)
        {
            int offset = count > rules.Max ? offsets[^1] : ownerOffset!.Value;
            string actual = count == 0 ? "none" : $"{count}";
            Report(offset, $"has {limit}, and this one has {actual}.");
        }
    }

    private void CheckContext(Node node)
    {
        if (_contexts.Length == 0 || node.Kind == ComponentKind.Annotation)
        {
            return;
        }

        if (!node.MatchesAny(_contexts.SelectMany(context => context.Nodes)))
        {
            string where = contextId is null ? "" : $"in the context {Wording.Quote(contextId)} ";
            Report(node.Json.Offset, $"{where}cannot use {node}.");
        }
    }

    private void CheckSuccessors(Node node, IEnumerable<Edge> outgoing)
    {
        IGrouping<string, Edge>[] bySuccessor = [.. outgoing.GroupBy(edge => edge.To.Id)];
        if (owner.Rules.Components.TryGetValue(node.Kind, out ComponentRules? rules))
        {
            int count = bySuccessor.Length;
            if (DescribeBrokenLimit(count, rules.MinSuccessors, rules.MaxSuccessors, "node", "nodes") is { } limit)
            {
                Report(node.Json.Offset, $"has {limit} after each {rules.Label}, and {node} has {count}.");
            }
        }

        if (!owner.Rules.ParallelEdgesNeedBranches)
        {
            return;
        }

        IEnumerable<Edge> parallelEdges = bySuccessor.Where(edges => edges.Count() > 1).SelectMany(edges => edges);
        foreach (Edge edge in parallelEdges.Where(edge => !edge.LeavesBranch()))
        {
            Report(
                edge.Offset,
                "has several edges between two nodes only if each leaves a branch, "
                    + $"and this one from {Wording.Quote(node.Id)} to {Wording.Quote(edge.To.Id)} does not."
            );
        }
    }

    private void CheckPredecessors(Node node, IEnumerable<Edge> incoming)
    {
        string[] allowed =
        [
            .. owner.Rules.Dependencies.Where(dependency => node.Matches(dependency.Node)).SelectMany(dependency => dependency.Follows),
        ];
        if (allowed.Length == 0)
        {
            return;
        }

        string rule = $"has {node} only after {Wording.List(allowed.Select(Wording.Quote), " or ")}";
        if (!incoming.Any())
        {
            Report(node.Json.Offset, $"{rule}, and it follows nothing.");
        }

        foreach (Edge edge in incoming.Where(edge => !edge.From.MatchesAny(allowed)))
        {
            Report(edge.Offset, $"{rule}, not after {edge.From}.");
        }
    }

    private void CheckNestedGraphs(Node node)
    {
        NodeValue config = KeyedObject.Find(node.Json, "config");
        foreach (Port port in node.Descriptor.Type.Parameters.All.Where(port => port.SubgraphInputs is not null))
        {
            CheckGraph(KeyedObject.Find(config, port.Name), ownerOffset: null);
        }
    }

    private void Report(int offset, string rule) =>
        problems.Add(ProblemKind.OwnerRule, offset, $"A workflow of the kind {Wording.Quote(owner.Label)} {rule}");

    /// <summary>A node whose type is in the catalog.</summary>
    private sealed record Node(string Id, NodeDescriptor Descriptor, ComponentKind Kind, NodeValue Json)
    {
        public bool Matches(string pattern) => Owner.Matches(pattern, Descriptor);

        public bool MatchesAny(IEnumerable<string> patterns) => patterns.Any(Matches);

        public override string ToString() => $"{Wording.Quote(Id)} ({Descriptor.Id})";
    }

    /// <summary>An edge between two such nodes, with the output that it starts at if it names one.</summary>
    private sealed record Edge(Node From, string? Output, Node To, int Offset)
    {
        /// <summary>
        /// Returns whether the edge starts at a branch. The error output counts as one, since it too is taken only sometimes.
        /// </summary>
        public bool LeavesBranch()
        {
            if (Output is null)
            {
                return false;
            }

            var outputs = From.Descriptor.Type.Outputs;
            int index = outputs.IndexOf(Output);
            if (index >= 0)
            {
                return outputs[index].IsBranch;
            }

            return outputs.BranchesFrom is not null || Output.Equals("error", StringComparison.OrdinalIgnoreCase);
        }
    }
}
