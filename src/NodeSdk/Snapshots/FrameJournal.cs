using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk.Snapshots;

/// <summary>Moves outcomes between a frame's slots and a snapshot. Nothing is recorded during a run: the slots already hold it all.</summary>
internal static class FrameJournal
{
    /// <summary>Puts a step's recorded outcome back into its slots. False if it has none, and must run.</summary>
    public static bool TryRestore(RunFrame frame, StepLayout step)
    {
        if (
            frame.Scope.Journal.IsNull
            || !frame.Scope.Journal.TryGet(frame.PathOf(step.Index), out NodeValue entry)
            || JournalEntry.IsPaused(entry)
        )
        {
            return false;
        }

        switch (JournalEntry.StatusOf(entry))
        {
            case "completed":
                step.SetOutputs(frame.Slots, JournalEntry.OutputsOf(entry));
                step.MarkCompleted(frame.Slots);
                break;
            case "failed":
                step.MarkFailed(frame.Slots, entry.Find("error"));
                break;
            default:
                step.MarkDead(frame.Slots);
                break;
        }

        return true;
    }

    /// <summary>The entries of a pass that has ended early, by path.</summary>
    public static List<Member> Capture(RunFrame frame)
    {
        List<Member> entries = [];
        foreach (StepLayout step in frame.Status == RunStatus.Refused ? [] : frame.Plan.Layout.Steps)
        {
            if (frame.IsSettled(step.Index))
            {
                entries.Add(new Member(frame.PathOf(step.Index), OutcomeOf(frame.Slots, step)));
                continue;
            }

            frame.FindRounds(step.Index)?.CopyTo(entries);
            if (frame.Pauses?.GetValueOrDefault(step.Index) is { Kind: InterruptionKind.Pause } pause)
            {
                entries.Add(new Member(frame.PathOf(step.Index), JournalEntry.Paused(pause)));
            }
        }

        return entries;
    }

    public static RunSnapshot TakeSnapshot(RunFrame frame)
    {
        RunScope scope = frame.Scope;
        scope.IsKept = true;
        return new RunSnapshot
        {
            GraphId = frame.Graph.GraphId,
            Structure = frame.Plan.Structure,
            RunId = scope.Id,
            Inputs = frame.Inputs.ToNodeValue(),
            Trigger = scope.Trigger,
            Variables = scope.OwnVariables,
            State = scope.State.ToNodeValue(),
            Journal = Merge(scope.Journal, Capture(frame)),
            Secrets = scope.Secrets.ToArray(),
        };
    }

    public static NodeValue OutcomeOf(Slot[] slots, StepLayout step) =>
        step.OutcomeSlots == 0 || !slots[step.OutcomeSlots].IsDead ? JournalEntry.Completed(step.GetOutputs(slots))
        : slots[step.OutcomeSlots + 1].HasValue ? JournalEntry.Failed(slots[step.OutcomeSlots + 1].Json)
        : JournalEntry.Skipped;

    /// <summary>A resumed run may end before it reaches all that was recorded, so the old entries stay, short of those within what has since settled.</summary>
    private static NodeValue Merge(NodeValue old, List<Member> captured)
    {
        Dictionary<string, Member> byPath = [];
        foreach (Member entry in old.Members.Concat(captured))
        {
            byPath[entry.Name] = entry;
        }

        return NodeValue.FromMembers([.. byPath.Values.Where(entry => !IsWithinSettled(entry.Name))]);

        bool IsWithinSettled(string path) =>
            path.LastIndexOf('/') is > 0 and int end
            && ((byPath.TryGetValue(path[..end], out Member outer) && !JournalEntry.IsPaused(outer.Value)) || IsWithinSettled(path[..end]));
    }
}
