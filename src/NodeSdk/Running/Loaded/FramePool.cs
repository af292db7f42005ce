using System.Collections.Concurrent;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;

namespace NodeSdk.Running;

/// <summary>Keeps a few idle frames of one plan, since making one costs as much as a small run.</summary>
internal sealed class FramePool(Plan plan)
{
    private readonly ConcurrentQueue<RunFrame> _idle = new();

    /// <summary>One idle frame that is taken before the queue's, so that runs that do not overlap never touch the queue.</summary>
    private RunFrame? _spare;

    public RunFrame Rent()
    {
        if (Interlocked.Exchange(ref _spare, null) is { } spare)
        {
            return spare;
        }

        return _idle.TryDequeue(out RunFrame? frame) ? frame : new RunFrame(plan);
    }

    public void Return(RunFrame frame)
    {
        frame.Clear();
        bool becameSpare = Interlocked.CompareExchange(ref _spare, frame, null) is null;
        if (!becameSpare && _idle.Count < Environment.ProcessorCount * 4)
        {
            _idle.Enqueue(frame);
        }
    }
}
