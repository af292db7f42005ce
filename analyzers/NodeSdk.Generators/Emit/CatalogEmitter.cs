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
            WriteProperty(code, "Own", "_own", $"new {Catalog}", [.. catalog.Definitions.Select(definition => $"global::{generated}.{definition}.Instance.Descriptor")]);
            code.Gap().Line("/// <summary>The node types of this assembly, and of every library that it references.</summary>");
            WriteProperty(code, "All", "_all", $"{Catalog}.Combine", ["Own", .. catalog.Libraries.Where(library => library != name.FullName).Select(library => $"global::{library}.All")]);
        }

        return code.ToSourceText();
    }

    /// <summary>Made on first use rather than in a static constructor, which would wrap any clash of ids in an exception that hides it.</summary>
    private static void WriteProperty(CodeWriter code, string name, string field, string create, string[] arguments) =>
        code.Line($"public static {Catalog} {name} => {field} ??= {create}({(arguments.Length == 0 ? ");" : "")}").List(arguments, ",", ");");
}
