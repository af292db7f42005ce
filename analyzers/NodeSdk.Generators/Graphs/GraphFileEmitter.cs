using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the file for one graph: its public class, and the classes for it and for each graph within it.</summary>
internal sealed class GraphFileEmitter(CatalogName catalog, string name, Func<NodeType, NodeCode> codeOf)
{
    private readonly Dictionary<NodeType, NodeCode> _codes = [];
    private readonly Identifiers _aliases = new();

    public static string EmitStub(CatalogName catalog, string name, NodeValue root)
    {
        CodeWriter code = CodeWriter.StartFile().Gap();
        InRootNamespace(code, catalog, () => GraphClassEmitter.WriteStub(code, name, root));
        return code.ToString();
    }

    public static List<CheckedGraph> WithNested(CheckedGraph root)
    {
        List<CheckedGraph> all = [root];
        for (int i = 0; i < all.Count; i++)
        {
            all.AddRange([
                .. all[i]
                    .Nodes.SelectMany(node => Enumerable.Range(0, node.Parameters.DeclaredCount).Select(node.BodyOf))
                    .OfType<CheckedGraph>()
                    .Except(all),
            ]);
        }

        return all;
    }

    public string Emit(CheckedGraph root, IReadOnlyList<ProjectFile> files, IReadOnlyList<ProjectFile> overrides)
    {
        List<CheckedGraph> graphs = WithNested(root);
        bool canStop = graphs.Exists(graph => graph.Nodes.Exists(node => node.Type!.Origin.Id == "core:stop"));
        GraphCode[] codes = [.. graphs.Select(graph => new GraphCode(graph, CodeOf, isNested: graph != root) { CanStop = canStop })];
        var typed = new GraphClassEmitter(catalog, name, codes[0]) { SharesInputs = _codes.Values.Any(node => node.ReadsInputs) };
        string generated = Identifiers.GeneratedNamespace(catalog.AssemblyName) + ".Graphs";
        string ClassOf(CheckedGraph graph) => graph == root ? name + "Nodes" : $"{name}Body{graphs.IndexOf(graph)}";

        CodeWriter code = CodeWriter.StartFile().Gap();
        InRootNamespace(code, catalog, () => typed.Write(code, $"global::{generated}.{ClassOf(root)}", files, overrides));
        using (code.Gap().Block($"namespace {generated}"))
        {
            code.Usings();
            Array.ForEach([.. _codes.Values], node => code.Line($"using {node.Alias} = {node.FullName};"));
            Array.ForEach(codes, graph =>
                new NodesEmitter(graph, ClassOf(graph.Graph), ClassOf).Write(code, graph.Graph == root ? typed : null)
            );
        }

        return code.ToString();
    }

    private static void InRootNamespace(CodeWriter code, CatalogName catalog, Action write)
    {
        using CodeWriter.Closer? block = catalog.Namespace.Length == 0 ? null : code.Block($"namespace {catalog.Namespace}");
        write();
    }

    private NodeCode CodeOf(NodeType type)
    {
        if (!_codes.TryGetValue(type.Origin, out NodeCode? code))
        {
            _codes[type.Origin] = code = codeOf(type.Origin);
            code.Alias = _aliases.Take(Identifiers.Pascal(code.Class.Split('.', ':')[^1]) + "Ports");
        }

        return code;
    }
}
