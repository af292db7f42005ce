using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Running;

namespace NodeSdk;

/// <summary>
/// Runs one loaded graph again and again, one run at a time. A successful run of synchronous nodes with struct records allocates nothing.
/// Create one runner for each thread.
/// </summary>
public sealed class GraphRunner
{
    private readonly RunFrame _frame;
    private readonly Disposables _nodes;

    internal GraphRunner(Plan plan)
    {
        _frame = new RunFrame(plan);
        _nodes = plan.Context.Settings.Disposables;
    }

    /// <summary>The outputs of the last run; empty unless it completed. The bag is valid until the next run starts.</summary>
    /// <exception cref="InvalidOperationException">A run is in progress.</exception>
    public ParameterBag Outputs => new(Idle.CreateHandle(RunState.GraphOutputs));

    /// <summary>Why the last run failed or was refused; null if it did neither.</summary>
    /// <exception cref="InvalidOperationException">A run is in progress.</exception>
    public NodeError? Error => Idle.Error;

    /// <summary>The trigger and variables for later runs.</summary>
    public RunOptions? Options { get; set; }

    private RunFrame Idle
    {
        get
        {
            if (_frame.IsRunning)
            {
                throw RunState.BusyException();
            }

            return _frame;
        }
    }

    /// <summary>
    /// Sets an input for the next run, and for later ones until it is set again or cleared.
    /// If the graph declares no such input, the next run is refused.
    /// </summary>
    /// <exception cref="InvalidOperationException">A run is in progress.</exception>
    public void SetInput(string name, NodeValue value) => Idle.Inputs.Set(name, value);

    /// <inheritdoc cref="SetInput(string, NodeValue)"/>
    public void SetInput(string name, bool value) => SetInput(name, (NodeValue)value);

    /// <inheritdoc cref="SetInput(string, NodeValue)"/>
    public void SetInput(string name, long value) => SetInput(name, (NodeValue)value);

    /// <inheritdoc cref="SetInput(string, NodeValue)"/>
    public void SetInput(string name, double value) => SetInput(name, (NodeValue)value);

    /// <inheritdoc cref="SetInput(string, NodeValue)"/>
    public void SetInput(string name, float value) => SetInput(name, JsonWriters.WriteSingle(value));

    /// <inheritdoc cref="SetInput(string, NodeValue)"/>
    public void SetInput(string name, char value) => SetInput(name, JsonWriters.WriteChar(value));

    /// <inheritdoc cref="SetInput(string, NodeValue)"/>
    public void SetInput(string name, decimal value) => SetInput(name, (NodeValue)value);

    /// <inheritdoc cref="SetInput(string, NodeValue)"/>
    public void SetInput(string name, string? value) => SetInput(name, (NodeValue)value);

    /// <summary>Makes every input absent again.</summary>
    /// <exception cref="InvalidOperationException">A run is in progress.</exception>
    public void ClearInputs() => Idle.Inputs.Clear();

    /// <summary>Runs the graph. A failure or a cancellation is a status, not an exception.</summary>
    /// <exception cref="InvalidOperationException">A run is in progress.</exception>
    /// <exception cref="ObjectDisposedException">The graph has been disposed.</exception>
    public ValueTask<RunStatus> RunAsync(CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(_nodes.IsDisposed, typeof(CompiledGraph));
        return _frame.RunAsync(Options, null, cancellationToken);
    }

    /// <summary>
    /// Copies the last run's result, so that it stays valid. For a run that paused or failed it includes the snapshot, so call this
    /// before setting inputs again.
    /// </summary>
    /// <exception cref="InvalidOperationException">A run is in progress.</exception>
    public RunResult GetResult() => RunResult.Of(Idle);
}
