using System.CommandLine;
using NodeSdk.CommandLine.Output;

namespace NodeSdk.CommandLine.Commands;

/// <summary>A command that compiles a graph in order to run it.</summary>
internal abstract class GraphCommand : Command
{
    private readonly Argument<string> _graph = new("graph") { Description = "The graph file." };
    private readonly Option<bool> _trace = new("--trace") { Description = "Show each node's status and time on standard error." };

    protected GraphCommand(CommandContext host, string name, string description)
        : base(name, description)
    {
        Host = host;
        Add(_graph);
        Add(_trace);
        SetAction(
            (parsed, cancellationToken) =>
            {
                GraphOptions options = host.GetOptions(parsed);
                options = parsed.GetValue(_trace) ? new TracePrinter(Terminal.Error).AddTo(options) : options;
                CompiledGraph graph = Graph.Load(parsed.GetRequiredValue(_graph), options.Limits).Compile(host.GetCatalog(parsed), options);
                host.Report(graph.Warnings);
                return RunAsync(graph, options.Limits, parsed, cancellationToken);
            }
        );
    }

    protected CommandContext Host { get; }

    protected Terminal Terminal => Host.Terminal;

    protected abstract Task<int> RunAsync(CompiledGraph graph, GraphLimits limits, ParseResult parsed, CancellationToken cancellationToken);

    /// <summary>What is typed after a flag is JSON if it can be, and otherwise text.</summary>
    protected static NodeValue ParseArgument(string text)
    {
        try
        {
            return NodeValue.Parse(text);
        }
        catch (System.Text.Json.JsonException e)
        {
            return text is ['{' or '[' or '"', ..]
                ? throw new UserErrorException($"error: {Values.Wording.Quote(text)} starts like JSON, but is not. {e.Message}")
                : text;
        }
    }
}
