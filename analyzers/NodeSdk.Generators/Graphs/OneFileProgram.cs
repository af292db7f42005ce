using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Graphs;

/// <summary>
/// Tells the files of a one-file program from those of the other programs in its folder. The build gives it all of them, since a folder
/// is not a project.
/// </summary>
/// <param name="Names">The identifiers and strings of its source that could name a graph's class or a JSON file.</param>
/// <param name="NodeIds">The ids and aliases of the node types that it declares.</param>
internal sealed record OneFileProgram(EquatableArray<string> Names, EquatableArray<string> NodeIds)
{
    private static readonly Regex IdMember = new(@"""id""\s*:\s*""([^""]*)""", RegexOptions.IgnoreCase);

    /// <summary>Returns the program, as yet without its nodes, or null for a project.</summary>
    public static OneFileProgram? Find(Compilation compilation, AnalyzerConfigOptions options, CancellationToken cancellationToken)
    {
        if (!options.TryGetValue("build_property.FileBasedProgram", out string? value) || !bool.TryParse(value, out bool isOne) || !isOne)
        {
            return null;
        }

        IEnumerable<string> names = compilation
            .SyntaxTrees.SelectMany(tree => tree.GetRoot(cancellationToken).DescendantTokens())
            .Where(CouldNameAFile)
            .Select(token => token.ValueText);
        return new OneFileProgram([.. names.Distinct()], []);
    }

    public OneFileProgram WithNodes(IEnumerable<NodeModel> nodes) =>
        this with
        {
            NodeIds = [.. nodes.SelectMany(node => node.Metadata.Aliases.Prepend(node.Metadata.Id))],
        };

    /// <summary>Whether the program names a file, or the file names one of the program's node types.</summary>
    public bool Owns(ProjectFile file)
    {
        string fileName = Path.GetFileName(file.Path);
        return Names.Any(name => Regex.IsMatch(name, $@"(?<![\w.-]){Regex.Escape(fileName)}", RegexOptions.IgnoreCase))
            || NodeIds.Any(id => file.Text?.IndexOf($"\"{id}\"", StringComparison.OrdinalIgnoreCase) >= 0);
    }

    /// <summary>Whether the program owns a graph's file, or names its class.</summary>
    public bool Owns(ProjectFile file, string className) => Names.Contains(className) || Owns(file);

    /// <summary>Whether the program owns a graph that is not JSON. Any id in its text may be the one that names its class.</summary>
    public bool OwnsUnreadable(ProjectFile file, string className) =>
        Owns(file, className)
        || IdMember.Matches(file.Text ?? "").Cast<Match>().Any(id => Names.Contains(Identifiers.Pascal(id.Groups[1].Value + " Graph")));

    private static bool CouldNameAFile(SyntaxToken token) =>
        token.IsKind(SyntaxKind.IdentifierToken)
            ? token.ValueText.EndsWith("Graph", StringComparison.Ordinal)
            : token.ValueText.IndexOf(".json", StringComparison.OrdinalIgnoreCase) >= 0;
}
