using System.Collections.Concurrent;
using NodeSdk.Values;
using NodeSdk.Planning;

namespace NodeSdk;

/// <summary>A graph that is checked and ready to run. It is immutable, and any number of threads may run it at once.</summary>
public sealed class CompiledGraph
{
    private readonly Plan _plan;
    private readonly ConcurrentQueue<GraphRunner> _idleRunners = new();

    internal CompiledGraph(Plan plan, IReadOnlyList<GraphDiagnostic> warnings) => (_plan, Warnings) = (plan, warnings);

    /// <summary>The graph's <c>id</c>, or else the name of its file.</summary>
    public string Id => _plan.Host.GraphId;

    /// <summary>What checking found that does not stop the graph from running.</summary>
    public IReadOnlyList<GraphDiagnostic> Warnings { get; }

    /// <summary>Makes a runner, which can run the graph again and again without allocating.</summary>
    public GraphRunner CreateRunner() => new(_plan);

    /// <summary>Runs the graph once, with no inputs.</summary>
    public Task<RunResult> RunAsync() => RunAsync(NodeValue.CreateObject(), CancellationToken.None);

    /// <summary>Runs the graph once. A failure or a cancellation is a result, not an exception.</summary>
    /// <param name="inputs">An object with a member for each input.</param>
    /// <param name="cancellationToken">Cancels the run.</param>
    public async Task<RunResult> RunAsync(NodeValue inputs, CancellationToken cancellationToken = default)
    {
        if (inputs.Kind != NodeValueKind.Object)
        {
            return RunResult.Refused($"The inputs must be a JSON object, not {Wording.KindOf(inputs)}.");
        }

        GraphRunner runner = _idleRunners.TryDequeue(out GraphRunner? idle) ? idle : CreateRunner();
        foreach (Member input in inputs.Members)
        {
            runner.SetInput(input.Name, input.Value);
        }

        RunResult result = runner.TakeResult(await runner.RunAsync(cancellationToken).ConfigureAwait(false));
        if (_idleRunners.Count < Environment.ProcessorCount * 2)
        {
            _idleRunners.Enqueue(runner);
        }

        return result;
    }
}
