using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Hosting;

/// <summary>
/// A host's node types and extensions at one moment. A graph is loaded against one state, and again when that is replaced.
/// </summary>
internal sealed class CatalogState
{
    public CatalogState(NodeCatalog builtIn, GraphOptions graphs, ExtensionEntry[] extensions)
    {
        Extensions = extensions;
        Active = [.. extensions.Select(entry => entry.Activation).OfType<Activation>()];
        Nodes = Active.Length == 0 ? builtIn : NodeCatalog.Combine(Active.Select(active => active.Extension.Catalog).Prepend(builtIn));
        Middleware =
        [
            .. from active in Active
            from middleware in active.Extension.Contributions.Middleware
            orderby middleware.Priority
            select (active, middleware),
        ];
        Options = graphs with
        {
            Hooks = HookCombiner.Combine(graphs.Hooks, Active),
            FindOwnServices = node => ProviderOf(node)?.Extension.Services,
        };
    }

    /// <summary>All extensions, active or not. Each comes after those that it depends on.</summary>
    public ExtensionEntry[] Extensions { get; }

    public Activation[] Active { get; }

    public NodeCatalog Nodes { get; }

    public GraphOptions Options { get; }

    /// <summary>The middleware of the active extensions, in the order in which it runs.</summary>
    public (Activation Owner, ExtensionMiddleware Middleware)[] Middleware { get; }

    /// <summary>Returns the active extension that a node type comes from, or null if the type is built in.</summary>
    public Activation? ProviderOf(NodeDescriptor node) =>
        Array.Find(Active, active => active.Extension.Assembly == node.Definition.NodeClass.Assembly);

    /// <summary>Rewrites each diagnostic about a node type of an inactive extension, to say why that extension is not active.</summary>
    public GraphException Explain(GraphException refusal) => new([.. refusal.Diagnostics.Select(Explain)]);

    private GraphDiagnostic Explain(GraphDiagnostic diagnostic)
    {
        foreach (ExtensionEntry inactive in Extensions.Where(entry => entry.Activation is null))
        {
            string? id = inactive.Manifest?.NodeIds.FirstOrDefault(known =>
                known.Equals(diagnostic.UnknownType, StringComparison.OrdinalIgnoreCase)
            );
            if (id is not null)
            {
                string message = $"The node type '{id}' is not available. {inactive.Describe()}";
                return new GraphDiagnostic(
                    diagnostic.Code,
                    diagnostic.IsError,
                    message,
                    diagnostic.File,
                    diagnostic.Line,
                    diagnostic.Column
                );
            }
        }

        return diagnostic;
    }
}
