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

    protected DocumentCommand(CommandContext host, string name, string description, string defaultOutput = StandardOutput)
        : base(name, description)
    {
        Host = host;
        _output.DefaultValueFactory = _ => defaultOutput;
        Add(_output);
        SetAction(parsed => Write(Render(parsed), parsed.GetRequiredValue(_output)));
    }

    protected CommandContext Host { get; }

    protected abstract string Render(ParseResult parsed);

    private void Write(string text, string path)
    {
        if (path == StandardOutput)
        {
            Host.Terminal.Out.Write(text);
            return;
        }

        try
        {
            OutputFiles.Replace(path, text);
            Host.Terminal.Error.WriteLine($"Wrote {path}.");
        }
        catch (Exception e) when (InputFiles.IsFault(e))
        {
            throw UserErrorException.InFile(path, OutputFiles.Explain(e, path));
        }
    }
}
