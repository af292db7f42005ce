using System.Diagnostics.CodeAnalysis;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>
/// A loaded graph, as the manual calls it: a graph that was read at run time, checked against a catalog, and is ready to run.
/// <see cref="Graph.Compile(NodeCatalog)"/> creates one. It is immutable, and any number of threads may run it at once.
/// Disposing it disposes its nodes, and running it afterwards throws <see cref="ObjectDisposedException"/>.
/// </summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter, and end in the same token.")]
public sealed class CompiledGraph : IDisposable, IAsyncDisposable
{
    private readonly Plan _plan;
    private readonly Plan[] _withNested;
    private readonly FramePool _frames;

    internal CompiledGraph(Plan plan, IReadOnlyList<GraphDiagnostic> warnings, Plan[] withNested)
    {
        _plan = plan;
        _withNested = withNested;
        _frames = new FramePool(plan);
        Warnings = warnings;
    }

    /// <summary>The graph's <c>id</c>, or else the name of its file.</summary>
    public string Id => _plan.Context.GraphId;

    /// <summary>The warnings that checking the graph found. They do not stop it from running.</summary>
    public IReadOnlyList<GraphDiagnostic> Warnings { get; }

    internal Plan Plan => _plan;

    /// <summary>The types of its nodes, and of those in its nested graphs.</summary>
    internal IEnumerable<NodeDescriptor> NodeTypes =>
        _withNested.SelectMany(plan => plan.Layout.Steps).Select(step => step.Descriptor).Distinct();

    /// <summary>Whether disposing it would dispose anything.</summary>
    internal bool HasDisposables => !Disposables.IsEmpty;

    private Disposables Disposables => _plan.Context.Settings.Disposables;

    /// <summary>Creates a runner, which can run the graph again and again without allocating.</summary>
    public GraphRunner CreateRunner() => new(_plan);

    /// <summary>Starts a run that waits before each node.</summary>
    public GraphStepper StartStepping(NodeValue inputs, RunOptions? options = null)
    {
        ObjectDisposedException.ThrowIf(Disposables.IsDisposed, this);
        return new((stepper, token) => RunAsync(inputs, options, null, stepper, token));
    }

    /// <summary>Runs the graph once, with no inputs.</summary>
    public Task<RunResult> RunAsync() => RunAsync(NodeValue.CreateObject(), CancellationToken.None);

    /// <summary>Runs the graph once. A failure, a pause or a cancellation is a result, not an exception.</summary>
    /// <param name="inputs">An object with a member for each input.</param>
    /// <param name="cancellationToken">Cancels the run.</param>
    public Task<RunResult> RunAsync(NodeValue inputs, CancellationToken cancellationToken = default) =>
        RunAsync(inputs, null, null, null, cancellationToken);

    /// <summary>Runs the graph once, with a trigger or variables.</summary>
    public Task<RunResult> RunAsync(NodeValue inputs, RunOptions options, CancellationToken cancellationToken = default) =>
        RunAsync(inputs, options, null, null, cancellationToken);

    /// <summary>
    /// Continues a paused or failed run, skipping what had finished. To answer a pause, use <see cref="RunSnapshot.WithAnswer"/>.
    /// A snapshot of a graph with another structure is refused.
    /// </summary>
    public Task<RunResult> ResumeAsync(RunSnapshot snapshot, CancellationToken cancellationToken = default) =>
        ResumeAsync(snapshot, null, null, cancellationToken);

    /// <summary>
    /// Disposes the nodes, with those of nested graphs, and blocks on any that has only <see cref="IAsyncDisposable"/>. It does not wait
    /// for runs in progress, so let them end first. What a node throws is logged.
    /// </summary>
    public void Dispose() => Disposables.Dispose();

    /// <summary>
    /// Disposes the nodes, with those of nested graphs. It does not wait for runs in progress, so let them end first. What a node throws
    /// is logged.
    /// </summary>
    public ValueTask DisposeAsync() => Disposables.DisposeAsync();

    internal Task<RunResult> ResumeAsync(
        RunSnapshot snapshot,
        RunOptions? options,
        GraphStepper? stepper,
        CancellationToken cancellationToken
    )
    {
        if (snapshot.Structure != _plan.Structure)
        {
            string message =
                $"The snapshot was taken of the graph {Wording.Quote(snapshot.GraphId)}, whose nodes, edges, inputs or outputs "
                + "differ from those of this one. Resume it with the graph that it began with.";
            return Task.FromResult(RunResult.Refused(message));
        }

        return RunAsync(ValueNotes.FromStored(snapshot.Inputs), options, snapshot, stepper, cancellationToken);
    }

    internal GraphStepper ResumeStepping(RunSnapshot snapshot, RunOptions options) =>
        new((stepper, token) => ResumeAsync(snapshot, options, stepper, token));

    private async Task<RunResult> RunAsync(
        NodeValue inputs,
        RunOptions? options,
        RunSnapshot? resumed,
        GraphStepper? stepper,
        CancellationToken cancellationToken
    )
    {
        ObjectDisposedException.ThrowIf(Disposables.IsDisposed, this);
        if (inputs.Kind != NodeValueKind.Object)
        {
            return RunResult.Refused($"The inputs must be a JSON object, not {Wording.KindOf(inputs)}.");
        }

        RunFrame frame = stepper is null ? _frames.Rent() : new RunFrame(_plan) { Stepper = stepper };
        foreach (Member input in inputs.Members)
        {
            frame.Inputs.Set(input.Name, input.Value);
        }

        await frame.RunAsync(options, resumed, cancellationToken).ConfigureAwait(false);
        RunResult result = RunResult.Of(frame);
        if (options is { MasksOutputs: true })
        {
            var masked = new ParameterBag(frame.Scope.Secrets.Mask(result.Outputs.ToNodeValue()));
            result = new RunResult(result.Status, masked, result.Error, result.Snapshot);
        }

        if (stepper is null)
        {
            _frames.Return(frame);
        }

        return result;
    }
}
