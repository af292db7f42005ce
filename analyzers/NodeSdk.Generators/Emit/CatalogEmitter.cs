using System.Security;
using Microsoft.CodeAnalysis.Text;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes an assembly's catalog class.</summary>
internal static class CatalogEmitter
{
    private const string Catalog = "global::NodeSdk.NodeCatalog";

    public static SourceText Emit(CatalogModel catalog)
    {
        CatalogName name = catalog.Name;
        var names = new Identifiers("Types", "Equals", "ReferenceEquals", "ToString", "GetType", "GetHashCode", "MemberwiseClone");
        string[] properties = [.. catalog.Nodes.Select(node => names.Take(node.Split('.')[^1].TrimStart('@')))];

        CodeWriter code = CodeWriter.StartFile().Line("#nullable enable annotations").Gap();
        code.Line($"[assembly: global::NodeSdk.CompilerServices.GeneratedCatalog({Literals.Quote(name.FullName)})]").Gap();
        if (name.Namespace.Length > 0)
        {
            code.Line($"namespace {name.Namespace};").Gap();
        }

        code.Line($"/// <summary>The node types of {SecurityElement.Escape(name.AssemblyName)}.</summary>").GeneratedCodeAttribute();
        using (code.Block($"public static class {name.ClassName}"))
        {
            // A static constructor would wrap any clash of ids in an exception that hides it, so both are made on first use.
            code.Line($"private static {Catalog}? _own;");
            code.Line($"private static {Catalog}? _all;");
            WriteOwn(code.Gap(), catalog, properties);
            WriteAll(code.Gap(), catalog);
            WriteTypes(code.Gap(), catalog, properties);
        }

        return code.ToSourceText();
    }

    private static string GeneratedClass(CatalogModel catalog, string name) =>
        $"global::{Identifiers.GeneratedNamespace(catalog.Name.AssemblyName)}.{name}";

    private static void WriteOwn(CodeWriter code, CatalogModel catalog, string[] properties)
    {
        const string Property = $"public static {Catalog} Own => _own ??=";
        string[] types = [.. properties.Select(property => "Types." + property)];
        code.Line("/// <summary>The node types that this assembly declares.</summary>");
        if (catalog.Declarations.Count == 0)
        {
            code.Call($"{Property} new {Catalog}", types);
            return;
        }

        string nodes = $"new {Catalog}({string.Join(", ", types)})";
        IEnumerable<string> declarations = catalog.Declarations.Select(declaration => $"{GeneratedClass(catalog, declaration)}.Instance");
        code.Call($"{Property} global::NodeSdk.CompilerServices.Declaration.AddTo", [nodes, .. declarations]);
    }

    private static void WriteAll(CodeWriter code, CatalogModel catalog)
    {
        IEnumerable<string> libraries = catalog.Libraries.Where(library => library != catalog.Name.FullName);
        code.Line("/// <summary>The node types of this assembly, and of every library that it references.</summary>");
        code.Call(
            $"public static {Catalog} All => _all ??= {Catalog}.Combine",
            ["Own", .. libraries.Select(name => $"global::{name}.All")]
        );
    }

    private static void WriteTypes(CodeWriter code, CatalogModel catalog, string[] properties)
    {
        code.Line("/// <summary>Each type by itself. A catalog made of only some lets a trimmed build leave out the others.</summary>");
        using (code.Block("public static class Types"))
        {
            for (int i = 0; i < properties.Length; i++)
            {
                string definition = GeneratedClass(catalog, NodeEmitter.DefinitionName(catalog.Nodes[i]));
                code.Gap().Line($"/// <summary>The type that {catalog.Nodes[i]} declares.</summary>");
                code.Line($"public static global::NodeSdk.NodeDescriptor {properties[i]} => {definition}.Instance.Descriptor;");
            }
        }
    }
}
