using NodeSdk.AI.Tools;
using NodeSdk.Checking;
using NodeSdk.Graphs;
using NodeSdk.Nesting;
using NodeSdk.Nodes;
using NodeSdk.Planning;

namespace NodeSdk.AI.Agents;

/// <summary>An agent's tools. Each is checked and planned with the graph around it, and runs as a graph nested in the agent.</summary>
internal sealed class Toolbox
{
    public const string CallEvent = "ai:tool-call";

    public static readonly Toolbox Empty = new();

    private const string ApprovalGraph = """
        { "id": "approval", "inputs": { "message": {}, "call": {} }, "nodes": [{ "id": "ask", "type": "core:approval" }],
          "edges": [{ "from": "inputs.message", "to": "ask.message" }, { "from": "inputs.call", "to": "ask.value" }],
          "outputs": { "approved": "ask.approved", "comment": "ask.comment" } }
        """;

    private static readonly string[] Keys = ["node", "graph", "name", "description", "config", "secrets", "approval"];

    /// <summary>In the order of the config.</summary>
    private readonly List<(string Name, ToolSignature Signature, Subgraph Graph)> _tools = [];
    private Subgraph? _approval;

    /// <summary>Null where nothing can be planned. The config is read as it was written, since templates may stand among the fixed values.</summary>
    public static Toolbox? Prepare(NodePreparation preparation)
    {
        if (preparation.Source is not (GraphCompiler compiler, GraphNode node, JsonFile file))
        {
            return null;
        }

        var toolbox = new Toolbox
        {
            _approval = new PlannedSubgraph(
                default,
                compiler.PlanApart(Graph.Parse(ApprovalGraph).File, new NodeCatalog(NodeSdkNodesNodeCatalog.Types.Approval))
            ),
        };
        NodeValue tools = node.ConfigOf(node.Parameters.IndexOf("tools")) ?? default;
        foreach ((int index, NodeValue tool) in (tools.Text is null ? tools.Items : [tools]).Index())
        {
            try
            {
                toolbox.Add(tool, compiler, file);
            }
            catch (Exception e) when (e is ArgumentException or GraphException)
            {
                preparation.Report(
                    "tools",
                    $"Tool {index + 1}: {(e is GraphException graph ? Hosting.WorkflowException.Summarize(graph.Diagnostics) : e.Message)}"
                );
            }
        }

        return toolbox;
    }

    public IList<AITool>? Declare(IReadOnlyList<Agent.Tool>? given) =>
        _tools is []
            ? null
            :
            [
                .. _tools.Select(
                    (tool, i) =>
                        AIFunctionFactory.CreateDeclaration(
                            tool.Name,
                            given![i].Description ?? tool.Signature.Description,
                            AIJson.ToElement(tool.Signature.InputSchema)
                        )
                ),
            ];

    /// <summary>Gives the object that goes back to the model, or a pause or a stop. A call that is wrong, refused or fails gives an error as that object.</summary>
    public async Task<SubgraphResult> CallAsync(Rounds rounds, string number, ToolCall call, IReadOnlyList<Agent.Tool> given)
    {
        int index = _tools.FindIndex(tool => tool.Name == call.Name);
        string key = index < 0 ? number : $"{number}-{call.Name}";
        if (rounds.Find(key) is { } known)
        {
            return await rounds.KeepAsync(key, () => Task.FromResult(known));
        }

        SubgraphResult result =
            index < 0
                ? new SubgraphResult(
                    new NodeError(
                        NodeErrorCode.NOT_FOUND,
                        $"There is no tool {Wording.Quote(call.Name)}.{NearestName.SuggestOrList(call.Name, _tools.Select(tool => tool.Name), "There are")}"
                    )
                )
                : await RunAsync(rounds, key, call, index, given[index]);

        // A tool that was cut short has not failed, and must run again when the run continues.
        rounds.Context.CancellationToken.ThrowIfCancellationRequested();
        result = result.Interruption?.Error is { } error
            ? await rounds.KeepAsync(key, () => Task.FromResult(ToolSignature.Failure(error)))
            : result;
        if (result.IsCompleted)
        {
            rounds.Context.Publish(
                CallEvent,
                NodeValue.CreateObject(("tool", call.Name), ("arguments", call.Arguments), ("result", result.Outputs))
            );
        }

        return result;
    }

    private static NodeValue Join(NodeValue config, NodeValue secrets) =>
        config.Kind is NodeValueKind.Object or NodeValueKind.Null && secrets.Kind is NodeValueKind.Object or NodeValueKind.Null
            ? secrets.Members.Aggregate(NodeValue.FromMembers(config.Members), (all, secret) => all.With(secret.Name, secret.Value))
            : throw new ArgumentException("'config' and 'secrets' must be written out as objects.");

    private async Task<SubgraphResult> RunAsync(Rounds rounds, string key, ToolCall call, int index, Agent.Tool given)
    {
        if (_tools[index].Signature.Bind(call.Arguments, Join(given.Config, given.Secrets), out NodeValue inputs) is { } refusal)
        {
            return new SubgraphResult(refusal);
        }

        if (given.Approval)
        {
            SubgraphResult asked = await rounds.RunAsync(
                $"{key}.approval",
                _approval!,
                NodeValue.CreateObject(
                    ("message", $"May the agent call {call.Name}?"),
                    ("call", NodeValue.CreateObject(("tool", call.Name), ("arguments", call.Arguments)))
                )
            );
            if (!asked.IsCompleted || !asked.Outputs.TryGet("approved", out _))
            {
                return asked.IsCompleted
                    ? new SubgraphResult(
                        new NodeError(
                            NodeErrorCode.PERMISSION_DENIED,
                            $"The call was not approved. {asked.Outputs.Find("comment").Text}".TrimEnd()
                        )
                    )
                    : asked;
            }
        }

        return await rounds.RunAsync(key, _tools[index].Graph, inputs);
    }

    private void Add(NodeValue tool, GraphCompiler compiler, JsonFile file)
    {
        if (tool.Members.Select(member => member.Name).Except(Keys).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"Unknown key {Wording.Quote(unknown)}.{NearestName.SuggestOrList(unknown, Keys, "Its keys are")}");
        }

        NodeValue given = Join(tool.Find("config"), tool.Find("secrets"));
        (ToolSignature signature, Plan plan) = (tool.Find("node").Text, tool.Find("graph").Text) switch
        {
            (string type, null) => PlanNode(type, given, compiler),
            (null, string id) => PlanGraph(id, given, compiler, file),
            _ => throw new ArgumentException("A tool is written out as an object with either 'node' or 'graph'."),
        };
        string name = tool.Find("name").Text ?? ToolSignature.NameFor(signature.Id);
        string? problem =
            tool.Find("config").Members.Select(member => member.Name).FirstOrDefault(signature.IsSecret) is { } secret
                ? $"'{secret}' is secret. Give it under 'secrets', where it is masked."
            : name.Length == 0 || name != ToolSignature.NameFor(name) ? "A name has up to 64 letters, digits, underscores and hyphens."
            : _tools.Exists(other => other.Name == name) ? $"Another tool is called '{name}'. Give one a 'name'."
            : null;
        _tools.Add(problem is null ? (name, signature, new PlannedSubgraph(default, plan)) : throw new ArgumentException(problem));
    }

    private static (ToolSignature, Plan) PlanNode(string type, NodeValue given, GraphCompiler compiler)
    {
        NodeDescriptor node = compiler.Catalog.Find(type)
            ?? throw new ArgumentException(
                $"Unknown node type {Wording.Quote(type)}.{NearestName.Suggest(type, compiler.Catalog.Types.Ids)}"
            );

        // The checker would not know where that graph is from, and so could neither find it by id nor see a cycle through it.
        ToolSignature signature = node.Type.Parameters.All.Any(port => port.SubgraphInputs is not null)
            ? throw new ArgumentException($"{Wording.Quote(type)} holds a graph. Put the node in a graph, and make that the tool.")
            : ToolSignature.Of(node, given);
        (Graph graph, NodeCatalog catalog) = new SingleNodeGraph(node, signature.Respell(given)).Build(node.Definition, compiler.Catalog);
        return (signature, compiler.PlanApart(graph.File, catalog));
    }

    private static (ToolSignature, Plan) PlanGraph(string id, NodeValue given, GraphCompiler compiler, JsonFile from)
    {
        Plan plan = compiler.PlanApart(
            new GraphFinder(compiler.Options).Find(id, from)
                ?? throw new ArgumentException($"There is no graph with the id {Wording.Quote(id)}."),
            compiler.Catalog
        );
        return (ToolSignature.Of(plan.Graph, given), plan);
    }
}
