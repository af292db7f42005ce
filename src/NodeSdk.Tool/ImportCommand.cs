using System.CommandLine;
using NodeSdk.CommandLine;
using NodeSdk.CommandLine.Commands;
using NodeSdk.Hosting.Importing;

namespace NodeSdk.Tool;

internal sealed class ImportCommand : DocumentCommand
{
    private readonly Argument<string> _source = new("file") { Description = "The graph, as the other tool exports it." };
    private readonly Option<string> _types = new("--types")
    {
        Description = "A JSON file that maps more of its types to NodeSdk's.",
        HelpName = "FILE",
    };

    public ImportCommand(CommandContext host)
        : base(host, "import", "Convert a graph of NetPad, Floww or FlowDrop, and list what cannot be carried over.")
    {
        Add(_source);
        Add(_types);
    }

    protected override string Render(ParseResult parsed)
    {
        (NodeCatalog catalog, GraphOptions options) = (Host.GetCatalog(parsed), Host.GetOptions(parsed));
        string source = parsed.GetRequiredValue(_source);
        string? types = parsed.GetValue(_types);
        var files = new ImportFiles(source, types, options.Limits);
        string? output = parsed.GetRequiredValue<string>("--output") is not "-" and var path ? path : null;
        if (output is not null && (IsSameFile(output, source) || IsSameFile(output, types)))
        {
            throw UserErrorException.InFile(output, "The import reads this file, and would overwrite it. Give --output another name.");
        }

        ImportResult result = files.Convert(catalog);
        Array.ForEach(result.Losses, loss => Host.Terminal.Error.WriteLine($"{source}: warning: {loss}"));

        // A graph that is NodeSdk's already keeps its comments and layout.
        bool isOwn = result.Format == GraphImport.OwnFormat;
        string text = isOwn ? files.AsOwnGraph().ToJsonString() : result.Graph.ToJsonString(indented: true) + "\n";
        IReadOnlyList<GraphDiagnostic> diagnostics = Check(
            () => isOwn ? files.AsOwnGraph() : Graph.Parse(text, output ?? "<output>", options.Limits),
            catalog,
            options
        );
        Host.Report(diagnostics);
        Host.Terminal.Error.WriteLine(
            $"Read {source} as {result.Format}, with {Phrases.Count(result.Losses.Length, "warning")}. The graph has {Phrases.Count(diagnostics.Count(diagnostic => diagnostic.IsError), "error")}."
        );
        return text;
    }

    /// <summary>The result can pass a limit that the source was within.</summary>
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

    private static bool IsSameFile(string path, string? read) =>
        read is not null
        && File.Exists(path)
        && Resolve(path).Equals(Resolve(read), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <summary>The full path, with the links in every step of it followed.</summary>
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
