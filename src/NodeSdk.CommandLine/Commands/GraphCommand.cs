using System.CommandLine;
using System.Text.Json;
using NodeSdk.CommandLine.Output;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Commands;

/// <summary>A command that loads a graph in order to run it.</summary>
internal abstract class GraphCommand : Command
{
    private readonly Argument<string> _graph = new("graph") { Description = "The graph file." };
    private readonly Option<bool> _trace = new("--trace") { Description = "Show each node's status and time on standard error." };

    protected GraphCommand(CommandContext context, string name, string description)
        : base(name, description)
    {
        Context = context;
        Add(_graph);
        Add(_trace);
        SetAction(LoadAndRunAsync);
    }

    protected CommandContext Context { get; }

    protected Terminal Terminal => Context.Terminal;

    /// <summary>Runs the loaded graph, and returns the exit code.</summary>
    protected abstract Task<int> RunAsync(CompiledGraph graph, GraphLimits limits, ParseResult parsed, CancellationToken cancellationToken);

    /// <summary>Reads the value of a flag as JSON if it is JSON, and otherwise as text.</summary>
    protected static NodeValue ParseArgument(string text)
    {
        try
        {
            return NodeValue.Parse(text);
        }
        catch (JsonException e) when (text is ['{' or '[' or '"', ..])
        {
            throw new UserErrorException($"error: {Wording.Quote(text)} starts like JSON, but is not. {e.Message}");
        }
        catch (JsonException)
        {
            return text;
        }
    }

    private async Task<int> LoadAndRunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        GraphOptions options = Context.GetOptions(parsed);
        if (parsed.GetValue(_trace))
        {
            options = new TracePrinter(Terminal.Error).AddTo(options);
        }

        CompiledGraph graph = Graph.Load(parsed.GetRequiredValue(_graph), options.Limits).Compile(Context.GetCatalog(parsed), options);
        await using (graph.ConfigureAwait(false))
        {
            Context.Report(graph.Warnings);
            return await RunAsync(graph, options.Limits, parsed, cancellationToken).ConfigureAwait(false);
        }
    }
}
