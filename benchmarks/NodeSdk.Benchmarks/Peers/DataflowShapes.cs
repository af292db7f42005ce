using System.Threading.Tasks.Dataflow;
using static Benchmarks.Work.Arithmetic;

namespace Benchmarks.Peers;

/// <summary>Runs the shapes on TPL Dataflow. Each network is linked once, and a run posts one message and waits for its result.</summary>
public sealed class DataflowShapes(ITargetBlock<long> head, ISourceBlock<long> tail)
{
    public static DataflowShapes Chain()
    {
        TransformBlock<long, long>[] blocks = [.. ChainSteps().Select(step => Block(step, hasOneSource: true))];
        for (int i = 1; i < blocks.Length; i++)
        {
            blocks[i - 1].LinkTo(blocks[i]);
        }

        return new(blocks[0], blocks[^1]);
    }

    public static DataflowShapes Branching()
    {
        var start = new BufferBlock<long>();
        ISourceBlock<long> last = start;
        for (int i = 0; i < Rounds; i++)
        {
            TransformBlock<long, long> even = Block(value => Multiply(value, Factor), hasOneSource: true);
            TransformBlock<long, long> odd = Block(value => Rotate(value, Turn), hasOneSource: true);
            TransformBlock<long, long> join = Block(value => AddRemainder(value, Modulus), hasOneSource: false);
            last.LinkTo(even, IsEven);
            last.LinkTo(odd);
            even.LinkTo(join);
            odd.LinkTo(join);
            last = join;
        }

        return new(start, last);
    }

    public static DataflowShapes FanOutAndIn()
    {
        var split = new TransformManyBlock<long, (long Value, int Index)>(value =>
            Enumerable.Range(0, FanOut).Select(index => (value, index))
        );
        var fetch = new TransformBlock<(long Value, int Index), long>(
            request => FetchAsync(request.Value, request.Index).AsTask(),
            new ExecutionDataflowBlockOptions { MaxDegreeOfParallelism = FanOut, EnsureOrdered = false }
        );
        var batch = new BatchBlock<long>(FanOut);
        var sum = new TransformBlock<long[], long>(parts => parts.Aggregate((total, part) => total + part));
        split.LinkTo(fetch);
        fetch.LinkTo(batch);
        batch.LinkTo(sum);
        return new(split, sum);
    }

    public async ValueTask<long> RunAsync(long input)
    {
        head.Post(input);
        return await tail.ReceiveAsync();
    }

    private static TransformBlock<long, long> Block(Func<long, long> step, bool hasOneSource) =>
        new(step, new ExecutionDataflowBlockOptions { SingleProducerConstrained = hasOneSource });
}
