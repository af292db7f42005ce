using System.Text;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CommandLine;

namespace NodeSdk.Tests.CommandLine;

/// <summary>Runs the command line in this process, over a folder of its own.</summary>
public abstract class CommandLineTest : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    protected Script Script { get; } = new();

    protected Lifetimes Lifetimes { get; } = new();

    protected bool ShowsProgress { get; set; }

    protected CancellationToken Interrupt { get; set; }

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Runs a command. An argument that starts with ~ names a file in the folder.</summary>
    protected async Task<Outcome> Invoke(string arguments, string input = "")
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, ShowsProgress);
        var options = new GraphOptions
        {
            Services = new ServiceCollection().AddSingleton(Script).AddSingleton(Lifetimes).BuildServiceProvider(),
        };
        string[] args = [.. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(ResolvePath)];
        int code = await new Application(terminal, _ => TestNodes.All, _ => options).RunAsync(args, Interrupt);
        string prefix = Folder.Root + Path.DirectorySeparatorChar;
        return new Outcome(code, output.ToString().Replace(prefix, ""), error.ToString().Replace(prefix, ""));
    }

    private string ResolvePath(string argument) => argument.StartsWith('~') ? Folder[argument[1..]] : argument;

    /// <summary>A command's exit code, and what it wrote to standard output and standard error.</summary>
    protected sealed record Outcome(int Code, string Out, string Error)
    {
        public NodeValue[] Results => [.. Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => NodeValue.Parse(line))];
    }
}
