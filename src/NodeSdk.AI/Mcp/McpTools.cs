using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ModelContextProtocol;
using ModelContextProtocol.Protocol;
using NodeSdk.AI.Tools;
using NodeSdk.Checking;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AI.Mcp;

/// <summary>
/// Lists and calls the tools of a host's MCP server: each active workflow, and the given node types. It is a hosted service so that it can
/// check those node types when the application starts.
/// </summary>
internal sealed class McpTools(IServiceProvider services, string[] nodeTypes) : IHostedService
{
    private const int MaxNameLength = 128;

    /// <summary>
    /// How much of an id a generated name keeps. With an underscore and eight digits of a digest, that makes 64 characters.
    /// </summary>
    private const int MaxNamePrefixLength = 55;

    private static readonly NodeValue NoFixedValues = NodeValue.CreateObject();

    private readonly ConditionalWeakTable<CatalogState, NodeTool[]> _nodeToolsByCatalog = [];

    private CatalogState Catalog => services.GetRequiredService<HostCatalog>().Current;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            if (Array.Find(nodeTypes, id => Catalog.Nodes.Find(id) is null) is { } unknown)
            {
                throw WorkflowException.NotFound("node type", unknown, Catalog.Nodes.Types.Ids);
            }

            // Creating the tools shows whether each node type can be one.
            GetNodeTools();
            return Task.CompletedTask;
        }
        catch (Exception e) when (e is ArgumentException or GraphException)
        {
            throw new WorkflowException(
                WorkflowFault.Invalid,
                $"A node type cannot be a tool by itself, so put it in a graph. {e.Message}"
            );
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Lists the tools. Where a workflow and a node type have the same name, the workflow wins.</summary>
    public ListToolsResult List()
    {
        IEnumerable<Tool> tools = GetWorkflowTools().Select(Describe).Concat(GetNodeTools().Select(tool => Describe(tool.Declaration)));
        return new ListToolsResult { Tools = [.. tools.DistinctBy(tool => tool.Name)] };
    }

    public async ValueTask<CallToolResult> CallAsync(CallToolRequestParams? call, CancellationToken cancellationToken)
    {
        if (call is null)
        {
            throw new McpProtocolException("The call names no tool.", McpErrorCode.InvalidParams);
        }

        var arguments = new AIFunctionArguments(
            call.Arguments?.ToDictionary(argument => argument.Key, argument => (object?)argument.Value)
        );
        if (GetWorkflowTools().FirstOrDefault(tool => NameOf(tool) == call.Name) is { } workflow)
        {
            return await CallWorkflowAsync(workflow, AIJson.ReadArguments(arguments), cancellationToken);
        }

        if (Array.Find(GetNodeTools(), tool => tool.Declaration.Name == call.Name) is { } node)
        {
            return await CallNodeAsync(node, arguments, cancellationToken);
        }

        throw new McpProtocolException($"There is no tool {Wording.Quote(call.Name)}.", McpErrorCode.InvalidParams);
    }

    /// <summary>Describes the active workflows. One that needs a secret input is left out, because a model could not call it.</summary>
    private IEnumerable<ToolSignature> GetWorkflowTools()
    {
        foreach (Workflow workflow in services.GetRequiredService<WorkflowRegistry>().All)
        {
            if (workflow is not { Stored.IsActive: true, Deployment: { } deployment })
            {
                continue;
            }

            CheckedGraph graph = deployment.Graph.Definition;
            if (!graph.Inputs.Any(input => input.IsRequired && ToolSignature.IsSecretInput(input)))
            {
                yield return ToolSignature.Of(graph, NoFixedValues);
            }
        }
    }

    private NodeTool[] GetNodeTools() => _nodeToolsByCatalog.GetValue(Catalog, CreateNodeTools);

    /// <summary>Makes a tool of each node type. One that is missing, because its extension is not active, is left out.</summary>
    private NodeTool[] CreateNodeTools(CatalogState catalog)
    {
        IEnumerable<NodeDescriptor> nodes = nodeTypes.Select(id => catalog.Nodes.Find(id)).OfType<NodeDescriptor>().Distinct();
        return [.. nodes.Select(node => new NodeTool(node, catalog.Options))];
    }

    private async Task<CallToolResult> CallWorkflowAsync(ToolSignature workflow, NodeValue arguments, CancellationToken cancellationToken)
    {
        if (!workflow.TryBind(arguments, NoFixedValues, out NodeValue inputs, out NodeError? error))
        {
            return Failure(error);
        }

        try
        {
            var request = new RunRequest { Inputs = inputs, IsSynchronous = true };
            WorkflowRun run = await services.GetRequiredService<WorkflowRuns>().StartAsync(workflow.Id, request, cancellationToken);
            return ResultOf(run);
        }
        catch (WorkflowException e)
        {
            bool isTemporary = e.Fault is WorkflowFault.QueueFull or WorkflowFault.Unavailable;
            return Failure(e.Error ?? new NodeError(NodeErrorCode.OPERATION_FAILED, e.Message, retryable: isTemporary));
        }
    }

    private static async Task<CallToolResult> CallNodeAsync(
        NodeTool node,
        AIFunctionArguments arguments,
        CancellationToken cancellationToken
    )
    {
        object? json = await node.InvokeAsync(arguments, cancellationToken);
        NodeValue result = NodeValue.ParseTrusted(((JsonElement)json!).GetRawText());

        // No node has an output called error, so that member marks a failure.
        return CreateResult(result, isError: result.TryGet("error", out _));
    }

    private static CallToolResult ResultOf(WorkflowRun run)
    {
        if (run.Status == WorkflowRunStatus.Completed)
        {
            return CreateResult(run.Outputs, isError: false);
        }

        if (run.IsFinished && run.Error is not null)
        {
            return Failure(run.Error);
        }

        string message = $"The run {run.Id} has no result yet: it is {run.StatusName}. Calling again starts another.";
        return Failure(new NodeError(NodeErrorCode.OPERATION_FAILED, message, retryable: false));
    }

    private static CallToolResult Failure(NodeError error) => CreateResult(ToolSignature.Failure(error), isError: true);

    private static CallToolResult CreateResult(NodeValue result, bool isError) =>
        new()
        {
            IsError = isError,
            Content = [new TextContentBlock { Text = result.ToJsonString() }],
            StructuredContent = isError ? null : AIJson.ToElement(result),
        };

    private static Tool Describe(ToolSignature workflow) =>
        new()
        {
            Name = NameOf(workflow),
            Description = workflow.Description,
            InputSchema = AIJson.ToElement(workflow.InputSchema),
            OutputSchema = AIJson.ToElement(workflow.OutputSchema),
        };

    private static Tool Describe(AIFunction node) =>
        new()
        {
            Name = node.Name,
            Description = node.Description,
            InputSchema = node.JsonSchema,
            OutputSchema = node.ReturnJsonSchema,
        };

    /// <summary>
    /// Names a workflow's tool after its id. A client may refuse the whole list over one name that the protocol does not allow, so such an
    /// id is rewritten. A digest keeps rewritten names distinct, and the same whichever other workflows come and go.
    /// </summary>
    private static string NameOf(ToolSignature workflow)
    {
        string id = workflow.Id;
        if (id.Length <= MaxNameLength && id.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '.'))
        {
            return id;
        }

        string prefix = string.Concat(ToolSignature.NameFor(id).Take(MaxNamePrefixLength));
        string digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(id)).AsSpan(0, 4));
        return $"{prefix}_{digest}";
    }
}
