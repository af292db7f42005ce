using NodeSdk.Checking;
using NodeSdk.Hosting.Extensions;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Deployments;

/// <summary>A bundle that has been compiled against one catalog, and is ready to run.</summary>
/// <param name="Bundle">The text of its graphs.</param>
/// <param name="Graph">The loaded graph.</param>
/// <param name="Settings">The host's defaults, changed by the graph's <c>x-host</c>.</param>
/// <param name="Triggers">The trigger nodes, each with its <c>x-trigger</c>.</param>
/// <param name="Extensions">The extensions whose nodes the graph uses.</param>
internal sealed record Deployment(
    Bundle Bundle,
    SupervisedGraph Graph,
    RunSettings Settings,
    TriggerRules[] Triggers,
    Activation[] Extensions
)
{
    public GraphNode[] TriggerNodes { get; } = Array.ConvertAll(Triggers, trigger => trigger.Node);

    public GraphUses Uses { get; } = new(Graph);

    /// <summary>Compiles a graph, and gathers the graphs that it names into a bundle.</summary>
    /// <exception cref="GraphException">The graph has errors.</exception>
    public static Deployment Compile(GraphText root, Func<string, GraphText?> find, CatalogState catalog, RunSettings defaults)
    {
        Dictionary<string, GraphText> nestedTexts = [];
        Dictionary<string, Graph?> nestedGraphs = [];
        Graph graph = Parse(root);
        var loaded = new SupervisedGraph(graph.Compile(catalog.Nodes, catalog.Options with { FindGraph = FindNested }));
        Activation[] extensions = [.. loaded.NodeTypes.Select(catalog.ProviderOf).OfType<Activation>().Distinct()];

        Problems problems = graph.File.StartProblems();
        NodeValue json = graph.File.ReadWhole();
        RunSettings settings = ReadSettings(json, defaults, problems);
        TriggerRules[] triggers = ReadTriggers(json, loaded, problems);
        if (problems.HasErrors)
        {
            loaded.Dispose();
            throw new GraphException(problems.Locate());
        }

        return new Deployment(new Bundle(root, nestedTexts), loaded, settings, triggers, extensions);

        Graph Parse(GraphText text) => NodeSdk.Graph.Parse(text.Text, text.File, catalog.Options.Limits);

        Graph? FindNested(string id)
        {
            if (nestedGraphs.TryGetValue(id, out Graph? nested))
            {
                return nested;
            }

            if (find(id) is { } text)
            {
                nestedTexts[id] = text;
                nested = Parse(text);
            }

            nestedGraphs[id] = nested;
            return nested;
        }
    }

    private static RunSettings ReadSettings(NodeValue graph, RunSettings defaults, Problems problems)
    {
        NodeValue given = KeyedObject.Find(graph, "x-host");
        return given.IsNull ? defaults : defaults.With(new KeyedObject(given, "x-host", RunSettings.Keys, problems), problems);
    }

    private static TriggerRules[] ReadTriggers(NodeValue graph, SupervisedGraph loaded, Problems problems)
    {
        Dictionary<string, GraphNode> nodesById = loaded.Definition.Nodes.ToDictionary(node => node.Id);
        List<TriggerRules> triggers = [];
        foreach (NodeValue entry in KeyedObject.Find(graph, "nodes").Items)
        {
            GraphNode node = nodesById[KeyedObject.Find(entry, "id").GetString()];
            NodeDescriptor descriptor = loaded.DescriptorOf(node);
            NodeValue rules = KeyedObject.Find(entry, "x-trigger");
            if (TriggerTypes.IsTrigger(descriptor))
            {
                triggers.Add(new TriggerRulesReader(node, descriptor, [.. loaded.Definition.Inputs], problems).Read(rules));
            }
            else if (!rules.IsNull)
            {
                problems.Add(ProblemKind.InvalidValue, rules.Offset, $"Node {node} is no trigger, so it cannot have 'x-trigger'.");
            }
        }

        return [.. triggers];
    }
}
