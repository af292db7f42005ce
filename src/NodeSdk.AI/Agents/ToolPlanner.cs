using NodeSdk.AI.Tools;
using NodeSdk.Checking;
using NodeSdk.Graphs;
using NodeSdk.Hosting;
using NodeSdk.Nesting;
using NodeSdk.Nodes;
using NodeSdk.Planning;

namespace NodeSdk.AI.Agents;

/// <summary>Checks and plans the tools in an agent's config, while the graph that holds the agent is loaded.</summary>
internal sealed class ToolPlanner
{
    /// <summary>The graph that pauses a run until someone approves a call.</summary>
    private const string ApprovalGraph = """
        { "id": "approval", "inputs": { "message": {}, "call": {} }, "nodes": [{ "id": "ask", "type": "core:approval" }],
          "edges": [{ "from": "inputs.message", "to": "ask.message" }, { "from": "inputs.call", "to": "ask.value" }],
          "outputs": { "approved": "ask.approved", "comment": "ask.comment" } }
        """;

    private static readonly string[] Keys = ["node", "graph", "name", "description", "config", "secrets", "approval"];

    private readonly GraphCompiler _compiler;
    private readonly JsonFile _file;
    private readonly List<PlannedTool> _tools = [];

    private ToolPlanner(GraphCompiler compiler, JsonFile file)
    {
        _compiler = compiler;
        _file = file;
    }

    /// <summary>Plans an agent's tools, and reports each that is wrong. The result is null if the agent is not in a loaded graph.</summary>
    public static Toolbox? Prepare(NodePreparation preparation)
    {
        if (preparation.Source is not (GraphCompiler compiler, GraphNode node, JsonFile file))
        {
            return null;
        }

        Plan approval = compiler.PlanNested(Graph.Parse(ApprovalGraph).File, new NodeCatalog(NodeSdkNodesNodeCatalog.Types.Approval));
        var planner = new ToolPlanner(compiler, file);

        // The config is read as it was written, since the fixed values may hold templates. A template in place of the whole list is
        // treated as one tool, and so gets the error for a tool that is not written out.
        NodeValue config = node.ConfigOf(node.Parameters.IndexOf("tools")) ?? NodeValue.Null;
        NodeValue[] tools = config.Text is null ? config.Items : [config];
        foreach ((int index, NodeValue tool) in tools.Index())
        {
            try
            {
                planner.Add(tool);
            }
            catch (Exception e) when (e is ArgumentException or GraphException)
            {
                string problem = e is GraphException graph ? WorkflowException.Summarize(graph.Diagnostics) : e.Message;
                preparation.Report("tools", $"Tool {index + 1}: {problem}");
            }
        }

        return new Toolbox(planner._tools, new LoadedSubgraph(default, approval));
    }

    /// <summary>Joins a tool's <c>config</c> and <c>secrets</c> into one object of the values that the model cannot change.</summary>
    public static NodeValue FixedValuesOf(NodeValue config, NodeValue secrets)
    {
        if (!IsObjectOrNull(config) || !IsObjectOrNull(secrets))
        {
            throw new ArgumentException("'config' and 'secrets' must be written out as objects.");
        }

        NodeValue values = NodeValue.FromMembers(config.Members);
        foreach (Member secret in secrets.Members)
        {
            values = values.With(secret.Name, secret.Value);
        }

        return values;
    }

    private static bool IsObjectOrNull(NodeValue value) => value.Kind is NodeValueKind.Object or NodeValueKind.Null;

    private void Add(NodeValue tool)
    {
        if (tool.Members.Select(member => member.Name).Except(Keys).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"Unknown key {Wording.Quote(unknown)}.{NearestName.SuggestOrList(unknown, Keys, "Its keys are")}");
        }

        NodeValue config = tool.Find("config");
        NodeValue fixedValues = FixedValuesOf(config, tool.Find("secrets"));
        (ToolSignature signature, Plan plan) = (tool.Find("node").Text, tool.Find("graph").Text) switch
        {
            (string typeId, null) => PlanNode(typeId, fixedValues),
            (null, string graphId) => PlanGraph(graphId, fixedValues),
            _ => throw new ArgumentException("A tool is written out as an object with either 'node' or 'graph'."),
        };
        if (config.Members.Select(member => member.Name).FirstOrDefault(signature.IsSecret) is { } secret)
        {
            throw new ArgumentException($"'{secret}' is secret. Give it under 'secrets', where it is masked.");
        }

        string name = tool.Find("name").Text ?? ToolSignature.NameFor(signature.Id);
        CheckName(name);
        _tools.Add(new PlannedTool(name, signature, new LoadedSubgraph(default, plan)));
    }

    private void CheckName(string name)
    {
        if (name.Length == 0 || name != ToolSignature.NameFor(name))
        {
            throw new ArgumentException("A name has up to 64 letters, digits, underscores and hyphens.");
        }

        if (_tools.Exists(other => other.Name == name))
        {
            throw new ArgumentException($"Another tool is called '{name}'. Give one a 'name'.");
        }
    }

    private (ToolSignature, Plan) PlanNode(string typeId, NodeValue fixedValues)
    {
        if (_compiler.Catalog.Find(typeId) is not { } node)
        {
            string suggestion = NearestName.Suggest(typeId, _compiler.Catalog.Types.Ids);
            throw new ArgumentException($"Unknown node type {Wording.Quote(typeId)}.{suggestion}");
        }

        // The checker would not know which file the nested graph is from, and so could neither find it by id nor see a cycle through it.
        if (node.Type.Parameters.All.Any(port => port.SubgraphInputs is not null))
        {
            throw new ArgumentException($"{Wording.Quote(typeId)} holds a graph. Put the node in a graph, and make that the tool.");
        }

        var signature = ToolSignature.Of(node, fixedValues);
        var singleNode = new SingleNodeGraph(node, signature.NormalizeNames(fixedValues));
        (Graph graph, NodeCatalog catalog) = singleNode.Build(node.Definition, _compiler.Catalog);
        return (signature, _compiler.PlanNested(graph.File, catalog));
    }

    private (ToolSignature, Plan) PlanGraph(string graphId, NodeValue fixedValues)
    {
        JsonFile graph = new GraphFinder(_compiler.Options).Find(graphId, _file)
            ?? throw new ArgumentException($"There is no graph with the id {Wording.Quote(graphId)}.");
        Plan plan = _compiler.PlanNested(graph, _compiler.Catalog);
        return (ToolSignature.Of(plan.Graph, fixedValues), plan);
    }
}
