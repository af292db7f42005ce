using System.Collections.Concurrent;

namespace NodeSdk.Tests.Nodes;

/// <summary>Lists the disposable nodes that were created, each of which counts its own disposals.</summary>
public sealed class Lifetimes
{
    public ConcurrentQueue<Tracked> Created { get; } = new();

    /// <summary>How many have not been disposed.</summary>
    public int Alive => Created.Count(node => node.Disposals == 0);

    public void AssertEachDisposedOnce(int count) => Assert.Equal(Enumerable.Repeat(1, count), Created.Select(node => node.Disposals));
}

public abstract class Tracked
{
    private int _disposals;

    protected Tracked(Lifetimes? lifetimes) => lifetimes?.Created.Enqueue(this);

    public int Disposals => _disposals;

    protected void CountDisposal() => Interlocked.Increment(ref _disposals);
}

/// <summary>Gives its config and its source. It reports the config "bad", and with the config "throw" it throws when disposed.</summary>
[NodeProcessor("test:disposable", NodeCategory.Helpers)]
public sealed class DisposableNode(Lifetimes? lifetimes, string source = "constructor")
    : Tracked(lifetimes),
        INode<DisposableNode.Parameters, DisposableNode.Outputs>,
        IPreparable,
        IDisposable
{
    private string? _prepared;

    public readonly record struct Parameters([Configurable] string Name = "");

    public readonly record struct Outputs(string Text);

    public void Prepare(NodePreparation preparation)
    {
        _prepared = preparation.Constants.Has("name") ? preparation.Constants["name"].GetString() : "";
        if (_prepared == "bad" || source == "bad")
        {
            preparation.Report("name", "It is bad.");
        }
    }

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs($"{_prepared} from {source}");

    public void Dispose()
    {
        CountDisposal();
        if (_prepared == "throw")
        {
            throw new IOException("It cannot be closed.");
        }
    }
}

/// <summary>Can only be disposed asynchronously, and gives its source.</summary>
[NodeProcessor("test:async-disposable", NodeCategory.Helpers)]
public sealed class AsyncDisposableNode(Lifetimes? lifetimes, string source = "constructor")
    : Tracked(lifetimes),
        INode<None, DisposableNode.Outputs>,
        IAsyncDisposable
{
    public NodeResult<DisposableNode.Outputs> Process(None p, NodeContext context)
    {
        ObjectDisposedException.ThrowIf(Disposals > 0, this);
        return new DisposableNode.Outputs(source);
    }

    public async ValueTask DisposeAsync()
    {
        await Task.Yield();
        CountDisposal();
    }
}
