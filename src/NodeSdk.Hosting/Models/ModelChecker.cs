using NodeSdk.Checking;

namespace NodeSdk.Hosting.Models;

/// <summary>Holds a graph to its owner's rules. It reads the JSON itself, since a draft with other errors is held to them too.</summary>
internal sealed class ModelChecker(Owner owner, string? context, NodeCatalog catalog, Problems problems)
{
    private readonly ModelContext[] _contexts = [.. owner.Rules.Contexts.Where(known => context is null || known.Id == context)];

    public static List<GraphDiagnostic> Check(JsonFile file, NodeCatalog catalog)
    {
        (NodeValue graph, var problems) = (file.ReadWhole(), new Problems(file));
        var info = new ModelInfo(graph);
        info.Check(catalog, problems);
        if (info.FindOwner(catalog) is { } owner)
        {
            new ModelChecker(owner, info["context"].Text, catalog, problems).CheckGraph(graph, countsAt: info["owner"].Offset);
        }

        return problems.Locate();
    }

    /// <summary>"exactly 1 trigger", or null if the count is within the bounds.</summary>
    private static string? Bound(int count, int least, int? most, string one, string several) =>
        (
            count < least ? least
            : count > most ? most
            : null
        )
            is { } limit
            ? $"{(least == most ? "exactly" : count < least ? "at least" : "at most")} {limit} {(limit == 1 ? one : several)}"
            : null;

    /// <summary>A nested graph has no minimum counts.</summary>
    private void CheckGraph(NodeValue graph, int? countsAt)
    {
        Node[] nodes = [.. KeyedObject.Find(graph, "nodes").Items.Select(Read).OfType<Node>().DistinctBy(node => node.Id)];
        Dictionary<string, Node> byId = nodes.ToDictionary(node => node.Id);
        Link[] links =
        [
            .. from edge in KeyedObject.Find(graph, "edges").Items
            let start = (KeyedObject.Find(edge, "from").Text ?? "").Split('.', 2)
            let end = (KeyedObject.Find(edge, "to").Text ?? "").Split('.')[0]
            where byId.ContainsKey(start[0]) && byId.ContainsKey(end)
            select new Link(byId[start[0]], start.ElementAtOrDefault(1), byId[end], edge.Offset),
        ];
        ILookup<ComponentKind, int> places = nodes
            .Select(node => (node.Kind, node.Json.Offset))
            .Concat(links.Select(link => (Kind: ComponentKind.Link, link.Offset)))
            .Concat(KeyedObject.Find(graph, "x-lanes").Items.Select(lane => (Kind: ComponentKind.Swimlane, lane.Offset)))
            .ToLookup(part => part.Kind, part => part.Offset);
        Array.ForEach(Enum.GetValues<ComponentKind>(), kind => CheckCount(kind, [.. places[kind]], countsAt));

        ILookup<string, Link> leaving = links.ToLookup(link => link.From.Id),
            arriving = links.ToLookup(link => link.To.Id);
        foreach (Node node in nodes)
        {
            CheckContext(node);
            CheckSuccessors(node, leaving[node.Id]);
            CheckPredecessors(node, arriving[node.Id]);
            foreach (Port port in node.Type.Type.Parameters.All.Where(port => port.SubgraphInputs is not null))
            {
                CheckGraph(KeyedObject.Find(KeyedObject.Find(node.Json, "config"), port.Name), countsAt: null);
            }
        }
    }

    private Node? Read(NodeValue json) =>
        KeyedObject.Find(json, "id").Text is { } id && catalog.Find(KeyedObject.Find(json, "type").Text ?? "") is { } type
            ? new Node(id, type, Owner.KindOf(type), json)
            : null;

    private void CheckCount(ComponentKind kind, int[] places, int? countsAt)
    {
        if (!owner.Rules.Components.TryGetValue(kind, out ComponentRules? rules))
        {
            Array.ForEach(owner.Rules.Components.Count == 0 ? [] : places, place =>
                Report(place, $"has no component of the kind {kind.ToString().ToLowerInvariant()}. Remove this one.")
            );
        }
        else if (Bound(places.Length, countsAt is null ? 0 : rules.Min, rules.Max, rules.Label!, rules.PluralLabel!) is { } bound)
        {
            Report(
                places.Length > rules.Max ? places[^1] : countsAt!.Value,
                $"has {bound}, and this one has {(places.Length == 0 ? "none" : $"{places.Length}")}."
            );
        }
    }

    private void CheckContext(Node node)
    {
        if (
            _contexts.Length > 0
            && node.Kind != ComponentKind.Annotation
            && !_contexts.SelectMany(known => known.Nodes).Any(pattern => Owner.Matches(pattern, node.Type))
        )
        {
            Report(node.Json.Offset, $"{(context is null ? "" : $"in the context {Wording.Quote(context)} ")}cannot use {node}.");
        }
    }

    private void CheckSuccessors(Node node, IEnumerable<Link> links)
    {
        IGrouping<string, Link>[] successors = [.. links.GroupBy(link => link.To.Id)];
        if (
            owner.Rules.Components.TryGetValue(node.Kind, out ComponentRules? rules)
            && Bound(successors.Length, rules.MinSuccessors, rules.MaxSuccessors, "node", "nodes") is { } bound
        )
        {
            Report(node.Json.Offset, $"has {bound} after each {rules.Label}, and {node} has {successors.Length}.");
        }

        foreach (
            Link link in successors
                .Where(parallel => owner.Rules.ParallelEdgesNeedBranches && parallel.Skip(1).Any())
                .SelectMany(parallel => parallel)
                .Where(link => !link.LeavesBranch)
        )
        {
            Report(
                link.Offset,
                $"has several edges between two nodes only if each leaves a branch, and this one from {Wording.Quote(node.Id)} to {Wording.Quote(link.To.Id)} does not."
            );
        }
    }

    private void CheckPredecessors(Node node, IEnumerable<Link> links)
    {
        string[] allowed =
        [
            .. owner.Rules.Dependencies.Where(rule => Owner.Matches(rule.Node, node.Type)).SelectMany(rule => rule.Follows),
        ];
        string rule = $"has {node} only after {Wording.List(allowed.Select(Wording.Quote), " or ")}";
        if (allowed.Length > 0 && !links.Any())
        {
            Report(node.Json.Offset, $"{rule}, and it follows nothing.");
        }

        foreach (Link link in links.Where(link => allowed.Length > 0 && !allowed.Any(pattern => Owner.Matches(pattern, link.From.Type))))
        {
            Report(link.Offset, $"{rule}, not after {link.From}.");
        }
    }

    private void Report(int offset, string rule) =>
        problems.Add(ProblemKind.OwnerRule, offset, $"A workflow of the kind {Wording.Quote(owner.Label)} {rule}");

    private sealed record Node(string Id, NodeDescriptor Type, ComponentKind Kind, NodeValue Json)
    {
        public override string ToString() => $"{Wording.Quote(Id)} ({Type.Id})";
    }

    private sealed record Link(Node From, string? Port, Node To, int Offset)
    {
        /// <summary>An error edge is taken only sometimes, and so counts as one.</summary>
        public bool LeavesBranch =>
            Port is not null
            && From.Type.Type.Outputs is var outputs
            && (
                outputs.IndexOf(Port) is >= 0 and int index
                    ? outputs[index].IsBranch
                    : outputs.BranchesFrom is not null || Port.Equals("error", StringComparison.OrdinalIgnoreCase)
            );
    }
}
