using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk.Snapshots;

/// <summary>
/// Copies outcomes between a frame's slots and a snapshot's journal. Nothing is recorded during a run, because the slots already hold
/// every outcome.
/// </summary>
internal static class FrameJournal
{
    /// <summary>Puts a step's recorded outcome back into its slots. Returns false if it has none, and must run.</summary>
    public static bool TryRestore(RunFrame frame, StepLayout step)
    {
        if (frame.Scope.Journal.IsNull)
        {
            return false;
        }

        if (!frame.Scope.Journal.TryGet(frame.PathOf(step.Index), out NodeValue entry) || JournalEntry.IsPaused(entry))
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

    /// <summary>Returns the journal entries of a pass that ended early, by path.</summary>
    public static List<Member> Capture(RunFrame frame)
    {
        List<Member> entries = [];
        if (frame.Status == RunStatus.Refused)
        {
            return entries;
        }

        foreach (StepLayout step in frame.Plan.Layout.Steps)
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
        scope.IsRetained = true;
        return new RunSnapshot
        {
            GraphId = frame.Graph.GraphId,
            Structure = frame.Plan.Structure,
            RunId = scope.Id,
            Inputs = ValueNotes.ToStored(frame.Inputs.ToNodeValue()),
            Trigger = scope.Trigger,
            Variables = scope.OwnVariables,
            State = scope.State.ToStored(),
            Journal = Merge(scope.Journal, Capture(frame)),
            Secrets = scope.Secrets.ToArray(),
        };
    }

    /// <summary>Returns the journal entry of a step that has settled.</summary>
    public static NodeValue OutcomeOf(Slot[] slots, StepLayout step)
    {
        if (step.OutcomeSlots == 0 || !slots[step.OutcomeSlots].IsDead)
        {
            return JournalEntry.Completed(step.GetOutputs(slots));
        }

        Slot error = slots[step.OutcomeSlots + 1];
        return error.HasValue ? JournalEntry.Failed(error.Json) : JournalEntry.Skipped;
    }

    /// <summary>
    /// Adds new entries to a journal. The old entries stay, because a resumed run may end before it reaches them all. Only those within a
    /// node or round that has settled are dropped.
    /// </summary>
    private static NodeValue Merge(NodeValue old, List<Member> captured)
    {
        Dictionary<string, Member> byPath = [];
        foreach (Member entry in old.Members.Concat(captured))
        {
            byPath[entry.Name] = entry;
        }

        return NodeValue.FromMembers([.. byPath.Values.Where(entry => !IsWithinSettled(entry.Name))]);

        bool IsWithinSettled(string path)
        {
            int lastSlash = path.LastIndexOf('/');
            if (lastSlash <= 0)
            {
                return false;
            }

            string parent = path[..lastSlash];
            bool hasParentSettled = byPath.TryGetValue(parent, out Member entry) && !JournalEntry.IsPaused(entry.Value);
            return hasParentSettled || IsWithinSettled(parent);
        }
    }
}
