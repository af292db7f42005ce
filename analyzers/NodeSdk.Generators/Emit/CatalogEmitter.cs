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
        string generated = Identifiers.GeneratedNamespace(name.AssemblyName);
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
            code.Line($"private static {Catalog}? _own;").Line($"private static {Catalog}? _all;").Gap();
            code.Line("/// <summary>The node types that this assembly declares.</summary>");
            string[] types = [.. properties.Select(property => "Types." + property)];
            if (catalog.Declarations.Count == 0)
            {
                WriteProperty(code, "Own", "_own", $"new {Catalog}", types);
            }
            else
            {
                string[] declarations = [.. catalog.Declarations.Select(declaration => $"global::{generated}.{declaration}.Instance")];
                WriteProperty(
                    code,
                    "Own",
                    "_own",
                    "global::NodeSdk.CompilerServices.Declaration.AddTo",
                    [$"new {Catalog}({string.Join(", ", types)})", .. declarations]
                );
            }

            code.Gap().Line("/// <summary>The node types of this assembly, and of every library that it references.</summary>");
            WriteProperty(
                code,
                "All",
                "_all",
                $"{Catalog}.Combine",
                ["Own", .. catalog.Libraries.Where(library => library != name.FullName).Select(library => $"global::{library}.All")]
            );
            code.Gap()
                .Line("/// <summary>Each type by itself. A catalog made of only some lets a trimmed build leave out the others.</summary>");
            using (code.Block("public static class Types"))
            {
                for (int i = 0; i < properties.Length; i++)
                {
                    code.Gap().Line($"/// <summary>The type that {catalog.Nodes[i]} declares.</summary>");
                    code.Line(
                        $"public static global::NodeSdk.NodeDescriptor {properties[i]} => global::{generated}.{NodeEmitter.DefinitionName(catalog.Nodes[i])}.Instance.Descriptor;"
                    );
                }
            }
        }

        return code.ToSourceText();
    }

    /// <summary>Made on first use rather than in a static constructor, which would wrap any clash of ids in an exception that hides it.</summary>
    private static void WriteProperty(CodeWriter code, string name, string field, string create, string[] arguments) =>
        code.Line($"public static {Catalog} {name} => {field} ??= {create}({(arguments.Length == 0 ? ");" : "")}")
            .List(arguments, ",", ");");
}
