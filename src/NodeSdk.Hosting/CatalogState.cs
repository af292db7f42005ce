using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Hosting;

/// <summary>A host's node types and extensions at one moment. A graph is compiled against one, and compiled again when there is another.</summary>
internal sealed class CatalogState
{
    public CatalogState(NodeCatalog builtIn, GraphOptions graphs, ExtensionEntry[] extensions)
    {
        Extensions = extensions;
        Active = [.. extensions.Select(entry => entry.Activation).OfType<Activation>()];
        Nodes = Active.Length == 0 ? builtIn : NodeCatalog.Combine(Active.Select(active => active.Extension.Catalog).Prepend(builtIn));
        Middleware =
        [
            .. Active
                .SelectMany(active => active.Extension.Contributions.Middleware.Select(middleware => (active, middleware)))
                .OrderBy(entry => entry.middleware.Priority),
        ];
        Options = graphs with { Hooks = CombineHooks(graphs.Hooks), FindOwnServices = node => ProviderOf(node)?.Extension.Services };
    }

    /// <summary>Each comes after those that it needs.</summary>
    public ExtensionEntry[] Extensions { get; }

    public Activation[] Active { get; }

    public NodeCatalog Nodes { get; }

    public GraphOptions Options { get; }

    public (Activation Owner, ExtensionMiddleware Middleware)[] Middleware { get; }

    public Activation? ProviderOf(NodeDescriptor node) =>
        Array.Find(Active, active => active.Extension.Assembly == node.Definition.NodeClass.Assembly);

    /// <summary>Says of each unknown node type that an extension has, why that extension is not active.</summary>
    public GraphException Explain(GraphException refusal) =>
        new([
            .. refusal.Diagnostics.Select(problem =>
                (
                    from entry in Extensions
                    from id in entry.Activation is null ? entry.Manifest?.NodeIds ?? [] : []
                    where id.Equals(problem.UnknownType, StringComparison.OrdinalIgnoreCase)
                    select new GraphDiagnostic(
                        problem.Code,
                        problem.IsError,
                        $"The node type '{id}' is not available. {entry.Describe()}",
                        problem.File,
                        problem.Line,
                        problem.Column
                    )
                ).FirstOrDefault(problem)
            ),
        ]);

    /// <summary>A run that began before an extension was withdrawn still has its hooks, so each asks first.</summary>
    private GraphHooks? CombineHooks(GraphHooks? own) =>
        Active
            .SelectMany(active => active.Extension.Contributions.Hooks.Select(hooks => (active, hooks)))
            .Aggregate(own, (all, next) => new GraphHooks
                {
                    BeforeNode = all?.BeforeNode + While(next.active, next.hooks.BeforeNode),
                    OnError = all?.OnError + While(next.active, next.hooks.OnError),
                    OnCompleted = Both(all?.OnCompleted, While(next.active, next.hooks.OnCompleted)),
                });

    private static Action<T>? While<T>(Activation activation, Action<T>? hook) =>
        hook is null ? null : activation.Signed<T>("hook", argument => (activation.IsWithdrawn ? null : hook)?.Invoke(argument));

    /// <summary>A hook for the end of a run guards nothing, so one that throws does not keep the next from hearing of it.</summary>
    private static Action<RunResult>? Both(Action<RunResult>? first, Action<RunResult>? second) =>
        first is null || second is null
            ? first ?? second
            : result =>
            {
                try
                {
                    first(result);
                }
                finally
                {
                    second(result);
                }
            };
}
