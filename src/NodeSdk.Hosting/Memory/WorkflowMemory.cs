using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting;

/// <summary>Keeps values that outlast a node, by scope and key. They are not encrypted.</summary>
public sealed class WorkflowMemory
{
    /// <summary>The backend of each scope, indexed by the scope's number.</summary>
    private readonly IMemoryBackend[] _backends;

    internal WorkflowMemory(IServiceProvider services) => _backends = CreateBackends(services);

    /// <summary>
    /// Returns the memory of the calling node's own workflow, run, pass through a graph, or session. Asking for the session in a run that
    /// has none fails the node.
    /// </summary>
    public MemorySpace For(NodeContext context, MemoryScope scope)
    {
        ICurrentRun run = ICurrentRun.Of(context);
        run.HasOwnMemory |= scope is MemoryScope.Pipeline or MemoryScope.Execution;

        string scopeId = scope switch
        {
            MemoryScope.Workflow => run.WorkflowId,
            MemoryScope.Execution when context.GetRoundPath() is { } round => $"{run.RunId}/{round}",
            MemoryScope.Session => $"{run.WorkflowId}/{RequireSession(run)}",
            _ => run.RunId,
        };
        return For(scope, scopeId);
    }

    /// <summary>Returns the memory that an id names.</summary>
    /// <param name="scope">The scope.</param>
    /// <param name="scopeId">
    /// A workflow's id; a run's id, followed for a round of a nested graph by that round's path; or <c>workflow/session</c>. The global
    /// scope ignores it.
    /// </param>
    /// <exception cref="ArgumentException">The id does not fit the scope.</exception>
    public MemorySpace For(MemoryScope scope, string scopeId) => new(_backends[(int)scope], AddressOf(scope, scopeId));

    internal Task ForgetRunAsync(string runId) => ForgetAsync(RunOwner(runId), MemoryScope.Pipeline, MemoryScope.Execution);

    internal Task ForgetWorkflowAsync(string workflowId) =>
        ForgetAsync(WorkflowOwner(workflowId), MemoryScope.Workflow, MemoryScope.Session);

    /// <summary>Creates the backend of each scope. Scopes that are given the same factory share one backend.</summary>
    private static IMemoryBackend[] CreateBackends(IServiceProvider services)
    {
        NodeSdkOptions options = services.GetRequiredService<NodeSdkOptions>();
        Dictionary<Func<IServiceProvider, IMemoryBackend>, IMemoryBackend> byFactory = [];
        List<IMemoryBackend> backends = [];
        foreach (MemoryScope scope in Enum.GetValues<MemoryScope>())
        {
            if (!options.Memory.TryGetValue(scope, out Func<IServiceProvider, IMemoryBackend>? factory))
            {
                factory = MemoryBackends.Database;
            }

            if (!byFactory.TryGetValue(factory, out IMemoryBackend? backend))
            {
                backend = factory(services);
                byFactory.Add(factory, backend);
            }

            backends.Add(backend);
        }

        return [.. backends];
    }

    private static string RequireSession(ICurrentRun run) =>
        run.SessionId
        ?? throw new NodeErrorException(
            new NodeError(
                NodeErrorCode.MISSING_CONFIG,
                "The run has no session. Give 'sessionId' with the request, or map 'session' in the trigger's 'x-trigger'."
            )
        );

    private static MemoryAddress AddressOf(MemoryScope scope, string scopeId)
    {
        // The id of a workflow or a run comes first. A session or a round's path may follow it after a slash.
        string[] parts = scopeId.Split('/', 2);
        string id = parts[0];
        string? rest = parts.Length == 2 ? parts[1] : null;
        bool hasId = id.Length > 0;
        return scope switch
        {
            MemoryScope.Global => new MemoryAddress("global", ""),
            MemoryScope.Workflow when hasId && rest is null => new MemoryAddress(WorkflowOwner(id), ""),
            MemoryScope.Session when hasId && !string.IsNullOrEmpty(rest) => new MemoryAddress(WorkflowOwner(id), $"session:{rest}"),
            MemoryScope.Pipeline when hasId && rest is null => new MemoryAddress(RunOwner(id), "pipeline"),
            MemoryScope.Execution when hasId => new MemoryAddress(RunOwner(id), $"execution:{rest}"),
            _ => throw new ArgumentException(DescribeWrongId(scope, scopeId)),
        };
    }

    private static string DescribeWrongId(MemoryScope scope, string scopeId)
    {
        string hint = scope == MemoryScope.Session ? " That is 'workflow/session'." : "";
        return $"{Wording.Quote(scopeId)} is not the id of a {scope.ToString().ToLowerInvariant()}.{hint}";
    }

    private static string WorkflowOwner(string workflowId) => $"workflow:{workflowId}";

    private static string RunOwner(string runId) => $"run:{runId}";

    /// <summary>Deletes all of an owner's values from the backends of the given scopes.</summary>
    private Task ForgetAsync(string owner, params MemoryScope[] scopes)
    {
        IEnumerable<IMemoryBackend> backends = scopes.Select(scope => _backends[(int)scope]).Distinct();
        return Task.WhenAll(backends.Select(backend => backend.ClearAsync(owner, space: null, CancellationToken.None)));
    }
}
