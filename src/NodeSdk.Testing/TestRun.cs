namespace NodeSdk.Testing;

/// <summary>What a node or a graph did in a test. <see cref="TestRunAssertions"/> has the assertions on it.</summary>
public class TestRun
{
    internal TestRun(Recording recording, NodeDescriptor? node)
    {
        Recording = recording;
        Node = node;
    }

    /// <summary>The run's status, outputs and error.</summary>
    public RunResult Result => Recording.Result;

    /// <summary>What was logged, in order.</summary>
    public IReadOnlyList<LogEntry> Logs => [.. Recording.Logs];

    /// <summary>The events of the run, in order.</summary>
    public IReadOnlyList<WorkflowEvent> Events => [.. Recording.Events];

    internal Recording Recording { get; }

    /// <summary>The node's type; null for a graph.</summary>
    internal NodeDescriptor? Node { get; }

    /// <summary>The result as JSON.</summary>
    public override string ToString() => Result.ToString();
}

/// <summary>What a node did in a test, with its outputs as it returned them.</summary>
/// <typeparam name="TOutputs">The node's record of outputs.</typeparam>
public sealed class TestRun<TOutputs> : TestRun
{
    private readonly TOutputs _outputs;

    internal TestRun(Recording recording, NodeDescriptor node, TOutputs outputs)
        : base(recording, node) => _outputs = outputs;

    /// <summary>The node's outputs.</summary>
    /// <exception cref="NodeAssertionException">The node did not complete.</exception>
    public TOutputs Outputs => this.AssertCompleted()._outputs;
}
