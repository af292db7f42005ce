using System.Text;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CommandLine;

namespace NodeSdk.Tests.CommandLine;

/// <summary>Runs the command line in this process, over a folder of its own.</summary>
public abstract class CommandLineTest : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    protected Script Script { get; } = new();

    protected bool ShowsProgress { get; set; }

    protected CancellationToken Interrupt { get; set; }

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>An argument that starts with ~ names a file in the folder.</summary>
    protected async Task<Outcome> Invoke(string arguments, string input = "")
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, ShowsProgress);
        var options = new GraphOptions { Services = new ServiceCollection().AddSingleton(Script).BuildServiceProvider() };
        int code = await new Application(terminal, _ => TestNodes.All, _ => options).RunAsync(
            [.. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(a => a.StartsWith('~') ? Folder[a[1..]] : a)],
            Interrupt
        );
        string prefix = Folder.Root + Path.DirectorySeparatorChar;
        return new Outcome(code, output.ToString().Replace(prefix, ""), error.ToString().Replace(prefix, ""));
    }

    protected sealed record Outcome(int Code, string Out, string Error)
    {
        public NodeValue[] Results => [.. Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => NodeValue.Parse(line))];
    }
}
