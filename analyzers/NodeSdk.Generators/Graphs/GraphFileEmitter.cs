using Microsoft.CodeAnalysis.Text;
using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the file for one graph: its public class, and an internal class for it and for each graph within it.</summary>
internal sealed class GraphFileEmitter
{
    private readonly ValidGraphModel _model;
    private readonly List<CheckedGraph> _graphs;
    private readonly Dictionary<NodeType, NodeCode> _nodeCodes = [];

    private GraphFileEmitter(ValidGraphModel model)
    {
        _model = model;
        _graphs = [.. model.Graphs.Value];

        var aliases = new Identifiers();
        NodeType[] types = [.. _graphs.SelectMany(graph => graph.Nodes).Select(node => node.Type!.Origin)];
        for (int i = 0; i < types.Length; i++)
        {
            if (!_nodeCodes.ContainsKey(types[i]))
            {
                NodeCode node = model.NodeTypes[i].CreateCode();
                node.Alias = aliases.Take(Identifiers.Pascal(node.Class.Split('.', ':')[^1]) + "Ports");
                _nodeCodes[types[i]] = node;
            }
        }
    }

    private CheckedGraph Root => _graphs[0];

    public static SourceText Emit(GraphModel model)
    {
        CodeWriter code = CodeWriter.StartFile().Gap();
        switch (model)
        {
            case ValidGraphModel valid:
                new GraphFileEmitter(valid).Write(code);
                break;
            case InvalidGraphModel invalid:
                using (OpenRootNamespace(code, invalid.Catalog))
                {
                    GraphClassEmitter.WritePlaceholder(code, invalid);
                }

                break;
        }

        return code.ToSourceText();
    }

    private static CodeWriter.Closer? OpenRootNamespace(CodeWriter code, CatalogName catalog) =>
        catalog.Namespace.Length == 0 ? null : code.Block($"namespace {catalog.Namespace}");

    private void Write(CodeWriter code)
    {
        bool canStop = _nodeCodes.Keys.Any(type => type.Id == "core:stop");
        GraphCode[] graphs = [.. _graphs.Select(graph => new GraphCode(graph, CodeOf, isNested: graph != Root) { CanStop = canStop })];
        var publicClass = new GraphClassEmitter(_model, graphs[0]) { SharesInputs = _nodeCodes.Values.Any(node => node.ReadsInputs) };
        string internalNamespace = Identifiers.GeneratedNamespace(_model.Catalog.AssemblyName) + ".Graphs";

        using (OpenRootNamespace(code, _model.Catalog))
        {
            publicClass.Write(code, $"global::{internalNamespace}.{NodesClassOf(Root)}");
        }

        using (code.Gap().Block($"namespace {internalNamespace}"))
        {
            code.Usings();
            foreach (NodeCode node in _nodeCodes.Values)
            {
                code.Line($"using {node.Alias} = {node.FullName};");
            }

            foreach (GraphCode graph in graphs)
            {
                new NodesEmitter(graph, NodesClassOf(graph.Graph), NodesClassOf).Write(code, graph.Graph == Root ? publicClass : null);
            }
        }
    }

    private string NodesClassOf(CheckedGraph graph) =>
        graph == Root ? $"{_model.ClassName}Nodes" : $"{_model.ClassName}Body{_graphs.IndexOf(graph)}";

    private NodeCode CodeOf(NodeType type) => _nodeCodes[type.Origin];
}
