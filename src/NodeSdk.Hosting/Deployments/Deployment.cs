using NodeSdk.Checking;
using NodeSdk.Hosting.Extensions;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Deployments;

/// <summary>A bundle, compiled against one catalog, with what its <c>x-host</c> and <c>x-trigger</c> keys say, and the extensions whose nodes it has.</summary>
internal sealed record Deployment(
    Bundle Bundle,
    SupervisedGraph Graph,
    RunSettings Settings,
    TriggerRules[] Triggers,
    Activation[] Extensions
)
{
    public GraphNode[] TriggerNodes { get; } = Array.ConvertAll(Triggers, trigger => trigger.Node);

    /// <exception cref="GraphException">The graph has errors.</exception>
    public static Deployment Compile(GraphText root, Func<string, GraphText?> find, CatalogState catalog, RunSettings defaults)
    {
        Dictionary<string, GraphText> nested = [];
        Dictionary<string, Graph?> parsed = [];
        Graph graph = Parse(root);
        CompiledGraph loaded = graph.Compile(
            catalog.Nodes,
            catalog.Options with
            {
                FindGraph = id => parsed.TryGetValue(id, out Graph? known) ? known : parsed[id] = FindNested(id),
            }
        );
        var compiled = new SupervisedGraph(loaded);
        Activation[] extensions = [.. compiled.NodeTypes.Select(catalog.ProviderOf).OfType<Activation>().Distinct()];

        (Problems problems, NodeValue json) = (graph.File.StartProblems(), graph.File.ReadWhole());
        RunSettings settings = KeyedObject.Find(json, "x-host") is { IsNull: false } host
            ? defaults.With(new KeyedObject(host, "x-host", RunSettings.Keys, problems), problems)
            : defaults;
        TriggerRules[] triggers = [.. ReadTriggers(json, compiled, problems)];
        return problems.HasErrors
            ? throw new GraphException(problems.Locate())
            : new Deployment(new Bundle(root, nested), compiled, settings, triggers, extensions);

        Graph Parse(GraphText text) => NodeSdk.Graph.Parse(text.Text, text.File, catalog.Options.Limits);

        Graph? FindNested(string id) => find(id) is { } text ? Parse(nested[id] = text) : null;
    }

    private static IEnumerable<TriggerRules> ReadTriggers(NodeValue graph, SupervisedGraph compiled, Problems problems)
    {
        Dictionary<string, GraphNode> steps = compiled.Definition.Nodes.ToDictionary(step => step.Id);
        foreach (NodeValue node in KeyedObject.Find(graph, "nodes").Items)
        {
            (GraphNode step, NodeValue rules) = (steps[KeyedObject.Find(node, "id").GetString()], KeyedObject.Find(node, "x-trigger"));
            if (TriggerTypes.IsTrigger(compiled.DescriptorOf(step)))
            {
                yield return new TriggerRules(step, compiled.DescriptorOf(step), rules, [.. compiled.Definition.Inputs], problems);
            }
            else if (!rules.IsNull)
            {
                problems.Add(ProblemKind.InvalidValue, rules.Offset, $"Node {step} is no trigger, so it cannot have 'x-trigger'.");
            }
        }
    }
}
