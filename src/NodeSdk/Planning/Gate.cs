using NodeSdk.CompilerServices;

namespace NodeSdk.Planning;

/// <summary>Decides whether a node runs, and picks the value of each parameter that has more than one possible source.</summary>
/// <param name="conditions">Groups of slots, each of which needs one that is live.</param>
/// <param name="choices">The parameters to pick a value for.</param>
internal sealed class Gate(int[][] conditions, Gate.Choice[] choices)
{
    // A port with one edge is by far the most usual, and is tested without an inner loop.
    private readonly int[] _mustBeLive = [.. conditions.Where(group => group.Length == 1).Select(group => group[0])];
    private readonly int[][] _oneMustBeLive = Array.FindAll(conditions, group => group.Length != 1);

    /// <summary>Returns false if the node must be skipped. Otherwise fills the slots of the parameters that have several sources.</summary>
    public bool TryOpen(Slot[] slots)
    {
        foreach (int slot in _mustBeLive)
        {
            if (slots[slot].IsDead)
            {
                return false;
            }
        }

        foreach (int[] group in _oneMustBeLive)
        {
            if (AreAllDead(slots, group))
            {
                return false;
            }
        }

        foreach (Choice choice in choices)
        {
            int[] candidates = choice.Candidates;
            int winner = 0;
            while (winner < candidates.Length - 1 && !slots[candidates[winner]].HasValue)
            {
                winner++;
            }

            slots[choice.Target] = slots[candidates[winner]];
        }

        return true;
    }

    private static bool AreAllDead(Slot[] slots, int[] group)
    {
        foreach (int slot in group)
        {
            if (!slots[slot].IsDead)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// A parameter with several possible sources. The first of <paramref name="Candidates"/> that has a value, or else the last, is
    /// copied to <paramref name="Target"/>.
    /// </summary>
    public readonly record struct Choice(int Target, int[] Candidates);
}
