using System.CommandLine;
using NodeSdk.Graphs;

namespace NodeSdk.CommandLine.Commands;

/// <summary>A command whose result is one text, which goes to standard output or to a file.</summary>
internal abstract class DocumentCommand : Command
{
    private const string StandardOutput = "-";

    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The file to write; - is standard output.",
        HelpName = "FILE",
    };

    protected DocumentCommand(CommandContext context, string name, string description, string defaultOutput = StandardOutput)
        : base(name, description)
    {
        Context = context;
        _output.DefaultValueFactory = _ => defaultOutput;
        Add(_output);
        SetAction(Write);
    }

    protected CommandContext Context { get; }

    /// <summary>Returns the file that the result goes to, or null for standard output.</summary>
    protected string? GetOutputPath(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_output);
        return path == StandardOutput ? null : path;
    }

    /// <summary>Produces the command's result.</summary>
    protected abstract string Render(ParseResult parsed);

    private void Write(ParseResult parsed)
    {
        string text = Render(parsed);
        if (GetOutputPath(parsed) is not { } path)
        {
            Context.Terminal.Out.Write(text);
            return;
        }

        try
        {
            OutputFiles.Replace(path, text);
            Context.Terminal.Error.WriteLine($"Wrote {path}.");
        }
        catch (Exception e) when (InputFiles.IsFileError(e))
        {
            throw UserErrorException.InFile(path, OutputFiles.Explain(e, path));
        }
    }
}
