using NodeSdk.Supervision;

namespace NodeSdk.Hosting;

/// <summary>Values that outlast a node, by scope and key. They are not encrypted.</summary>
public sealed class WorkflowMemory
{
    private readonly IMemoryBackend[] _backends;

    /// <summary>Scopes that are given the same factory share one backend.</summary>
    internal WorkflowMemory(IServiceProvider services)
    {
        var options = (NodeSdkOptions)services.GetService(typeof(NodeSdkOptions))!;
        Dictionary<Func<IServiceProvider, IMemoryBackend>, IMemoryBackend> made = [];
        _backends =
        [
            .. Enum.GetValues<MemoryScope>()
                .Select(scope =>
                    options.Memory.TryGetValue(scope, out Func<IServiceProvider, IMemoryBackend>? create) ? create : MemoryBackends.Database
                )
                .Select(create => made.GetValueOrDefault(create) ?? (made[create] = create(services))),
        ];
    }

    /// <summary>The memory of the calling node's own workflow, run, pass or session. A run with no session fails the node if it asks for one.</summary>
    public MemorySpace For(NodeContext context, MemoryScope scope)
    {
        ICurrentRun hosted = ICurrentRun.Of(context);
        hosted.HasOwnMemory |= scope is MemoryScope.Pipeline or MemoryScope.Execution;
        return For(
            scope,
            scope switch
            {
                MemoryScope.Workflow => hosted.WorkflowId,
                MemoryScope.Execution when context.GetRoundPath() is { } round => $"{hosted.RunId}/{round}",
                MemoryScope.Session =>
                    $"{hosted.WorkflowId}/{hosted.SessionId ?? throw new NodeErrorException(new NodeError(
                NodeErrorCode.MISSING_CONFIG, "The run has no session. Give 'sessionId' with the request, or map 'session' in the trigger's 'x-trigger'."))}",
                _ => hosted.RunId,
            }
        );
    }

    /// <summary>The memory that an id names.</summary>
    /// <param name="scope">The scope.</param>
    /// <param name="scopeId">A workflow's id; a run's id, which for a nested pass goes on with its path; or <c>workflow/session</c>. The global scope ignores it.</param>
    /// <exception cref="ArgumentException">The id does not fit the scope.</exception>
    public MemorySpace For(MemoryScope scope, string scopeId) =>
        new(
            _backends[(int)scope],
            (scope, scopeId.Split('/', 2)) switch
            {
                (MemoryScope.Global, _) => new("global", ""),
                (MemoryScope.Workflow, [[_, ..] workflow]) => new($"workflow:{workflow}", ""),
                (MemoryScope.Session, [[_, ..] workflow, [_, ..] session]) => new($"workflow:{workflow}", $"session:{session}"),
                (MemoryScope.Pipeline, [[_, ..] run]) => new($"run:{run}", "pipeline"),
                (MemoryScope.Execution, [[_, ..] run, .. var path]) => new($"run:{run}", $"execution:{string.Concat(path)}"),
                _ => throw new ArgumentException(
                    $"{Wording.Quote(scopeId)} is not the id of a {scope.ToString().ToLowerInvariant()}.{(scope == MemoryScope.Session ? " That is 'workflow/session'." : "")}"
                ),
            }
        );

    internal Task ForgetRunAsync(string runId) => ForgetAsync($"run:{runId}", MemoryScope.Pipeline, MemoryScope.Execution);

    internal Task ForgetWorkflowAsync(string workflowId) =>
        ForgetAsync($"workflow:{workflowId}", MemoryScope.Workflow, MemoryScope.Session);

    private Task ForgetAsync(string owner, params MemoryScope[] scopes) =>
        Task.WhenAll(
            scopes
                .Select(scope => _backends[(int)scope])
                .Distinct()
                .Select(backend => backend.ClearAsync(owner, null, CancellationToken.None))
        );
}
