using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk.Planning;

/// <summary>Where one node's values live, and what it waits for.</summary>
internal sealed class StepLayout(GraphNode node, NodeDescriptor descriptor) : NodeIdentity
{
    private readonly int _outputCount = node.Outputs.Count;

    public NodeDescriptor Descriptor => descriptor;

    public GraphNode Node => node;

    public override string Id => node.Id;

    public override string TypeId => descriptor.Id;

    public override NodeValue Config => node.Config;

    public override CallPolicy Policy => node.Policy;

    public int Index => node.Index;

    public override bool IsAsync => descriptor.IsAsync;

    public override Range NamedBranches => node.Outputs.DeclaredCount..node.Outputs.Count;

    /// <summary>For each parameter, the slot to read: a source's output, a constant, or one that the gate fills.</summary>
    public int[] ParameterSlots { get; set; } = [];

    public int FirstOutput { get; set; }

    /// <summary>The slot that control edges read, followed by the error port's. They come right after the outputs; 0 where the node always completes and no edge reads either.</summary>
    public int OutcomeSlots { get; set; }

    public bool HasErrorEdge { get; set; }

    /// <summary>Null where the node always runs and reads its sources directly.</summary>
    public Gate? Gate { get; set; }

    /// <summary>Whether a parameter has a template, skips the node when it is missing, or holds a secret.</summary>
    public bool HasSpecialParameters { get; set; }

    /// <summary>The secrets among its outputs.</summary>
    public SecretSource[] Secrets { get; init; } = [];

    /// <summary>Whether there is nothing to do around its call, apart from any gate and the marking of its outcome.</summary>
    public bool NeedsNothingElse => Policy.TimeoutMs is null && !HasSpecialParameters && Secrets.Length == 0;

    public bool IsOnlyGated { get; set; }

    public override int[] FindSources()
    {
        List<int> sources = [];
        foreach (Wire wire in node.Wires)
        {
            if (wire.From.Node is { } source)
            {
                sources.Add(source.Index);
            }
        }

        return [.. sources];
    }

    public override int IndexOfBranch(string name) =>
        node.Outputs.IndexOf(name) is var index && index >= node.Outputs.DeclaredCount ? index : -1;

    /// <summary>The outputs that have a value, as an object.</summary>
    public NodeValue GetOutputs(Slot[] slots) =>
        ObjectBuilder.OfPresent(_outputCount, i => node.Outputs[i].Name, i => slots[FirstOutput + i].Find());

    /// <summary>Undoes <see cref="GetOutputs"/>: an output that is left out is absent or, if it is a branch, not taken.</summary>
    public void SetOutputs(Slot[] slots, NodeValue outputs)
    {
        for (int i = 0; i < _outputCount; i++)
        {
            ref Slot slot = ref slots[FirstOutput + i];
            if (outputs.TryGet(node.Outputs[i].Name, out NodeValue value))
            {
                slot.Set(value);
            }
            else if (node.Outputs[i].IsBranch)
            {
                slot.SetDead();
            }
            else
            {
                slot.SetAbsent();
            }
        }
    }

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

    public void MarkFailed(Slot[] slots, NodeValue error)
    {
        MarkDead(slots);
        if (HasErrorEdge)
        {
            slots[OutcomeSlots + 1].Set(error);
        }
    }
}
