using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ModelContextProtocol;
using ModelContextProtocol.Protocol;
using NodeSdk.AI.Tools;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AI.Mcp;

/// <summary>The tools of a host's MCP server: each active workflow, and the node types that are listed. At the start it checks that list.</summary>
internal sealed class McpTools(IServiceProvider services, string[] nodeTypes) : IHostedService
{
    private static readonly NodeValue NothingFixed = NodeValue.CreateObject();

    private readonly ConditionalWeakTable<CatalogState, AIFunction[]> _nodeTools = [];

    private CatalogState Catalog => services.GetRequiredService<HostCatalog>().Current;

    /// <summary>A type of an extension that is not active is left out.</summary>
    private AIFunction[] NodeTools =>
        _nodeTools.GetValue(Catalog, state =>
            [
                .. nodeTypes
                    .Select(id => state.Nodes.Find(id))
                    .OfType<NodeDescriptor>()
                    .Distinct()
                    .Select(node => node.AsAIFunction(new ToolOptions { NodeOptions = state.Options })),
            ]
        );

    /// <summary>A workflow that needs a secret input cannot be called by a model, and is left out.</summary>
    private IEnumerable<ToolSignature> WorkflowTools =>
        from workflow in services.GetRequiredService<WorkflowRegistry>().All
        where workflow is { Stored.IsActive: true, Deployment: not null }
        let graph = workflow.Deployment!.Graph.Definition
        where !graph.Inputs.Any(input => input.IsRequired && (input.Schema.HidesValues || input.Schema.HoldsSecrets))
        select ToolSignature.Of(graph, NothingFixed);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            return Array.Find(nodeTypes, id => Catalog.Nodes.Find(id) is null) is { } unknown
                ? throw WorkflowException.NotFound("node type", unknown, Catalog.Nodes.Types.Ids)
                : Task.FromResult(NodeTools);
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

    public ListToolsResult List() =>
        new()
        {
            Tools =
            [
                .. WorkflowTools
                    .Select(tool => new Tool
                    {
                        Name = NameOf(tool),
                        Description = tool.Description,
                        InputSchema = AIJson.ToElement(tool.InputSchema),
                        OutputSchema = AIJson.ToElement(tool.OutputSchema),
                    })
                    .Concat(
                        NodeTools.Select(tool => new Tool
                        {
                            Name = tool.Name,
                            Description = tool.Description,
                            InputSchema = tool.JsonSchema,
                            OutputSchema = tool.ReturnJsonSchema,
                        })
                    )
                    .DistinctBy(tool => tool.Name),
            ],
        };

    public async ValueTask<CallToolResult> CallAsync(CallToolRequestParams? call, CancellationToken cancellationToken)
    {
        _ = call ?? throw new McpProtocolException("The call names no tool.", McpErrorCode.InvalidParams);
        var arguments = new AIFunctionArguments(
            call.Arguments?.ToDictionary(argument => argument.Key, argument => (object?)argument.Value)
        );
        if (WorkflowTools.FirstOrDefault(tool => NameOf(tool) == call.Name) is { } workflow)
        {
            return await RunAsync(workflow, AIJson.ReadArguments(arguments), cancellationToken);
        }

        // No node has an output called error, so that member marks a failure.
        AIFunction node = Array.Find(NodeTools, tool => tool.Name == call.Name)
            ?? throw new McpProtocolException($"There is no tool {Wording.Quote(call.Name)}.", McpErrorCode.InvalidParams);
        NodeValue result = NodeValue.ParseTrusted(((JsonElement)(await node.InvokeAsync(arguments, cancellationToken))!).GetRawText());
        return Answer(result, isError: result.TryGet("error", out _));
    }

    /// <summary>A client may refuse the whole list over one name that the protocol does not allow. The digest keeps such ids apart, whatever others come and go.</summary>
    private static string NameOf(ToolSignature workflow) =>
        workflow.Id.Length <= 128 && workflow.Id.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '.')
            ? workflow.Id
            : $"{string.Concat(ToolSignature.NameFor(workflow.Id).Take(55))}_{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(workflow.Id)).AsSpan(0, 4))}";

    private static CallToolResult Answer(NodeValue result, bool isError) =>
        new()
        {
            IsError = isError,
            Content = [new TextContentBlock { Text = result.ToJsonString() }],
            StructuredContent = isError ? null : AIJson.ToElement(result),
        };

    private async Task<CallToolResult> RunAsync(ToolSignature tool, NodeValue arguments, CancellationToken cancellationToken)
    {
        NodeError? error = tool.Bind(arguments, NothingFixed, out NodeValue inputs);
        try
        {
            WorkflowRun? run = error is null
                ? await services
                    .GetRequiredService<WorkflowRuns>()
                    .StartAsync(tool.Id, new RunRequest { Inputs = inputs, IsSynchronous = true }, cancellationToken)
                : null;
            if (run is { Status: WorkflowRunStatus.Completed })
            {
                return Answer(run.Outputs, isError: false);
            }

            error ??=
                run!.IsFinished && run.Error is not null
                    ? run.Error
                    : new NodeError(
                        NodeErrorCode.OPERATION_FAILED,
                        $"The run {run.Id} has no result yet: it is {run.StatusName}. Calling again starts another.",
                        retryable: false
                    );
        }
        catch (WorkflowException e)
        {
            error = e.Error
                ?? new NodeError(
                    NodeErrorCode.OPERATION_FAILED,
                    e.Message,
                    retryable: e.Fault is WorkflowFault.QueueFull or WorkflowFault.Unavailable
                );
        }

        return Answer(ToolSignature.Failure(error), isError: true);
    }
}
