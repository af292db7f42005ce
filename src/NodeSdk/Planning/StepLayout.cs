using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk.Planning;

/// <summary>Says which slots hold one node's values in a loaded graph, and what decides whether the node runs.</summary>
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

    /// <summary>
    /// The first of the two slots after the outputs that hold the node's outcome: control edges read the first, and error edges the
    /// second. It is 0 if the node always completes and no edge reads either.
    /// </summary>
    public int OutcomeSlots { get; set; }

    public bool HasErrorEdge { get; set; }

    /// <summary>Null where the node always runs and reads its sources directly.</summary>
    public Gate? Gate { get; set; }

    /// <summary>Whether a parameter has a template, skips the node when it is missing, or holds a secret.</summary>
    public bool HasSpecialParameters { get; set; }

    /// <summary>The secrets among its outputs.</summary>
    public SecretSource[] Secrets { get; init; } = [];

    /// <summary>Whether its call needs no work around it, apart from opening any gate and marking its outcome.</summary>
    public bool HasSimpleCall => Policy.TimeoutMs is null && !HasSpecialParameters && Secrets.Length == 0;

    /// <summary>Whether it has a gate, and needs no other work around its call.</summary>
    public bool IsOnlyGated { get; set; }

    public override int[] FindSources()
    {
        List<int> sources = [];
        foreach (IncomingEdge edge in node.IncomingEdges)
        {
            if (edge.From.Node is { } source)
            {
                sources.Add(source.Index);
            }
        }

        return [.. sources];
    }

    public override int IndexOfBranch(string name)
    {
        int index = node.Outputs.IndexOf(name);
        return index >= node.Outputs.DeclaredCount ? index : -1;
    }

    /// <summary>Returns the outputs that have a value, as an object.</summary>
    public NodeValue GetOutputs(Slot[] slots) =>
        ObjectBuilder.OfPresent(_outputCount, i => node.Outputs[i].Name, i => slots[FirstOutput + i].Find());

    /// <summary>Reverses <see cref="GetOutputs"/>. An output that is left out becomes absent or, if it is a branch, not taken.</summary>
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
        int count = _outputCount + (OutcomeSlots == 0 ? 0 : 2);
        foreach (ref Slot slot in slots.AsSpan(FirstOutput, count))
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
