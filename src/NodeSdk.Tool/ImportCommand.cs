using System.CommandLine;
using NodeSdk.CommandLine;
using NodeSdk.CommandLine.Commands;
using NodeSdk.Hosting.Importing;

namespace NodeSdk.Tool;

/// <summary>The <c>import</c> command, which converts another tool's graph to a graph file.</summary>
internal sealed class ImportCommand : DocumentCommand
{
    private readonly Argument<string> _source = new("file") { Description = "The graph, as the other tool exports it." };
    private readonly Option<string> _types = new("--types")
    {
        Description = "A JSON file that maps more of its types to NodeSdk's.",
        HelpName = "FILE",
    };

    public ImportCommand(CommandContext context)
        : base(context, "import", "Convert a graph of NetPad, Floww or FlowDrop, and list what cannot be carried over.")
    {
        Add(_source);
        Add(_types);
    }

    protected override string Render(ParseResult parsed)
    {
        NodeCatalog catalog = Context.GetCatalog(parsed);
        GraphOptions options = Context.GetOptions(parsed);
        string source = parsed.GetRequiredValue(_source);
        string? types = parsed.GetValue(_types);
        var files = new ImportFiles(source, types, options.Limits);
        string? output = GetOutputPath(parsed);
        if (output is not null && (IsSameFile(output, source) || IsSameFile(output, types)))
        {
            throw UserErrorException.InFile(output, "The import reads this file, and would overwrite it. Give --output another name.");
        }

        ImportResult result = files.Convert(catalog);
        foreach (string loss in result.Losses)
        {
            Context.Terminal.Error.WriteLine($"{source}: warning: {loss}");
        }

        // A graph that is NodeSdk's already keeps its comments and layout.
        bool isOwn = result.Format == GraphImport.OwnFormat;
        string text = isOwn ? files.AsOwnGraph().ToJsonString() : result.Graph.ToJsonString(indented: true) + "\n";
        Func<Graph> readResult = isOwn ? files.AsOwnGraph : () => Graph.Parse(text, output ?? "<output>", options.Limits);
        IReadOnlyList<GraphDiagnostic> diagnostics = Check(readResult, catalog, options);
        Context.Report(diagnostics);

        string warnings = Phrases.Count(result.Losses.Length, "warning");
        string errors = Phrases.Count(diagnostics.Count(diagnostic => diagnostic.IsError), "error");
        Context.Terminal.Error.WriteLine($"Read {source} as {result.Format}, with {warnings}. The graph has {errors}.");
        return text;
    }

    /// <summary>Reads and checks the converted graph. Even reading can fail, as it may exceed a limit that its source did not.</summary>
    private static IReadOnlyList<GraphDiagnostic> Check(Func<Graph> read, NodeCatalog catalog, GraphOptions options)
    {
        try
        {
            return read().Check(catalog, options);
        }
        catch (GraphException e)
        {
            return e.Diagnostics;
        }
    }

    private static bool IsSameFile(string output, string? input)
    {
        if (input is null || !File.Exists(output))
        {
            return false;
        }

        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return Resolve(output).Equals(Resolve(input), comparison);
    }

    /// <summary>Returns the full path, with the links in every step of it followed.</summary>
    private static string Resolve(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        var file = new FileInfo(Path.Combine(Resolve(folder), Path.GetFileName(full)));
        return file.LinkTarget is null ? file.FullName : Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
