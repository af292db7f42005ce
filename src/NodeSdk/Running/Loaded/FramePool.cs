using System.Collections.Concurrent;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;

namespace NodeSdk.Running;

/// <summary>Keeps a few idle frames of one plan, since making one costs as much as a small run.</summary>
internal sealed class FramePool(Plan plan)
{
    private readonly ConcurrentQueue<RunFrame> _idle = new();

    /// <summary>Taken first, so that one run after another never touches the queue.</summary>
    private RunFrame? _spare;

    public RunFrame Rent() =>
        Interlocked.Exchange(ref _spare, null) ?? (_idle.TryDequeue(out RunFrame? frame) ? frame : new RunFrame(plan));

    public void Return(RunFrame frame)
    {
        frame.Clear();
        if (Interlocked.CompareExchange(ref _spare, frame, null) is not null && _idle.Count < Environment.ProcessorCount * 4)
        {
            _idle.Enqueue(frame);
        }
    }
}
