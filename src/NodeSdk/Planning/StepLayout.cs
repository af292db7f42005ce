using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Running;

namespace NodeSdk.Planning;

/// <summary>Where one node's values live, and what it waits for.</summary>
internal sealed class StepLayout(GraphNode node, NodeDescriptor descriptor) : NodeIdentity
{
    private readonly int _outputCount = descriptor.Type.Outputs.All.Length;

    public NodeDescriptor Descriptor => descriptor;

    public GraphNode Node => node;

    public override string Id => node.Id;

    public override string TypeId => descriptor.Id;

    public override NodeValue Config => node.Config;

    public override CallPolicy Policy => node.Policy;

    public int Index => node.Index;

    public bool IsAsync => descriptor.IsAsync;

    /// <summary>For each parameter, the slot to read: a source's output, a constant, or one that the gate fills.</summary>
    public int[] ParameterSlots { get; set; } = [];

    public int FirstOutput { get; set; }

    /// <summary>The slot that control edges read, followed by the error port's. They come right after the outputs; 0 where no edge reads either.</summary>
    public int OutcomeSlots { get; set; }

    public bool HasErrorEdge { get; set; }

    /// <summary>Null where the node always runs and reads its sources directly.</summary>
    public Gate? Gate { get; set; }

    public void MarkCompleted(Slot[] slots)
    {
        if (OutcomeSlots != 0)
        {
            slots[OutcomeSlots].SetAbsent();
            slots[OutcomeSlots + 1].SetDead();
        }
    }

    /// <summary>Makes every edge from the node dead. Each step marks its own slots in each run, so none is cleared in between.</summary>
    public void MarkDead(Slot[] slots)
    {
        foreach (ref Slot slot in slots.AsSpan(FirstOutput, _outputCount + (OutcomeSlots == 0 ? 0 : 2)))
        {
            slot.SetDead();
        }
    }

    public void MarkFailed(Slot[] slots, NodeError error)
    {
        MarkDead(slots);
        if (HasErrorEdge)
        {
            slots[OutcomeSlots + 1].Set(error.ToNodeValue());
        }
    }
}
