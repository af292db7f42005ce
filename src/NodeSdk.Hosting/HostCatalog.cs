using System.Reflection;
using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Hosting;

/// <summary>Holds what workflows may use: the node types and events of the application, the host and the active extensions.</summary>
internal sealed class HostCatalog
{
    private readonly GraphOptions _graphs;
    private volatile CatalogState _current;

    public HostCatalog(NodeSdkOptions options, IServiceProvider services)
    {
        BuiltIn = CreateBuiltIn(options.Catalog);
        _graphs = options.Graphs with { Services = services, Events = options.Graphs.Events ?? new WorkflowEvents() };
        _current = new CatalogState(BuiltIn, _graphs, []);
    }

    /// <summary>The node types and events that are available with no extension active.</summary>
    public NodeCatalog BuiltIn { get; }

    public CatalogState Current => _current;

    public NodeCatalog Nodes => _current.Nodes;

    public IEnumerable<EventDeclaration> Events => Nodes.Declarations.OfType<EventDeclaration>();

    /// <summary>Replaces the current state with one that has these extensions, and subscribes the active ones to events.</summary>
    public void Publish(ExtensionEntry[] extensions)
    {
        _current = new CatalogState(BuiltIn, _graphs, extensions);
        foreach (Activation activation in _current.Active)
        {
            activation.Publish(_graphs.Events!);
        }
    }

    private static NodeCatalog CreateBuiltIn(NodeCatalog application)
    {
        // The nodes of a referenced extension are in the application's catalog, but come and go with that extension.
        HashSet<Assembly> extensions = [.. application.Declarations.OfType<ExtensionDeclaration>().Select(declared => declared.Assembly)];
        var applicationNodes = application.Where(node => !extensions.Contains(node.Definition.NodeClass.Assembly));
        var hostNodes = NodeSdkHostingNodeCatalog.All.Where(node => application.Find(node.Id, node.MajorVersion) is null);
        var declarations = application.Declarations.Where(declared => !extensions.Contains(declared.GetType().Assembly));
        return Declaration.AddTo(new NodeCatalog(applicationNodes.Concat(hostNodes)), [.. declarations]);
    }
}
