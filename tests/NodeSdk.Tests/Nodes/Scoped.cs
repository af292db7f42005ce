using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Tests.Nodes;

/// <summary>A scoped service that can only be disposed asynchronously, and records that among the script's calls.</summary>
public sealed class UnitOfWork(Script script) : IAsyncDisposable
{
    public bool IsDisposed { get; private set; }

    public IEnumerable<int> Rows()
    {
        ObjectDisposedException.ThrowIf(IsDisposed, this);
        yield return 1;
        yield return 2;
    }

    public async ValueTask DisposeAsync()
    {
        await Task.Yield();
        IsDisposed = true;
        script.Calls.Enqueue("disposed");
    }
}

/// <summary>Gives a sequence that reads from its call's scope when it is enumerated.</summary>
[NodeProcessor("test:lazy-rows", NodeCategory.Helpers)]
public sealed class LazyRows : INode<None, LazyRows.Outputs>
{
#pragma warning disable NODE027 // The lazy sequence is what is being tested.
    public readonly record struct Outputs(
        IEnumerable<int> Rows,
        Optional<IEnumerable<int>> Absent = default,
        Branch<IEnumerable<int>> NotTaken = default
    );
#pragma warning restore NODE027

    public NodeResult<Outputs> Process(None p, NodeContext context) =>
        new Outputs(context.CallServices.GetRequiredService<UnitOfWork>().Rows());
}
