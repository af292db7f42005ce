using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Hosting;

/// <summary>What workflows may use: the application's node types and events, the host's own, and those of the active extensions.</summary>
internal sealed class HostCatalog
{
    private readonly GraphOptions _graphs;
    private volatile CatalogState _current;

    public HostCatalog(NodeSdkOptions options, IServiceProvider services)
    {
        // The nodes of a referenced extension are in the application's catalog, but come and go with that extension.
        HashSet<System.Reflection.Assembly> extensions =
        [
            .. options.Catalog.Declarations.OfType<ExtensionDeclaration>().Select(declared => declared.Assembly),
        ];
        BuiltIn = Declaration.AddTo(
            new NodeCatalog(
                options
                    .Catalog.Where(node => !extensions.Contains(node.Definition.NodeClass.Assembly))
                    .Concat(NodeSdkHostingNodeCatalog.All.Where(node => options.Catalog.Find(node.Id, node.MajorVersion) is null))
            ),
            [.. options.Catalog.Declarations.Where(declared => !extensions.Contains(declared.GetType().Assembly))]
        );
        _graphs = options.Graphs with { Services = services, Events = options.Graphs.Events ?? new WorkflowEvents() };
        _current = new CatalogState(BuiltIn, _graphs, []);
    }

    public NodeCatalog BuiltIn { get; }

    public CatalogState Current => _current;

    public NodeCatalog Nodes => _current.Nodes;

    public IEnumerable<EventDeclaration> Events => Nodes.Declarations.OfType<EventDeclaration>();

    public void Publish(ExtensionEntry[] extensions)
    {
        _current = new CatalogState(BuiltIn, _graphs, extensions);
        Array.ForEach(_current.Active, activation => activation.Publish(_graphs.Events!));
    }
}
