using NodeSdk.Values;

namespace NodeSdk;

/// <summary>Bounds on what a graph or a run may cost. Whatever passes one is refused with a message that names it.</summary>
public sealed record GraphLimits
{
    /// <summary>The limits that apply unless others are given.</summary>
    public static GraphLimits Default { get; } = new();

    /// <summary>The highest limits on size and depth, for reading text that NodeSdk wrote itself.</summary>
    internal static GraphLimits Trusted { get; } = new() { MaxGraphBytes = 1 << 30, MaxJsonDepth = NodeValue.MaxDepth };

    /// <summary>The size of a graph file. The default is 64 MiB.</summary>
    public int MaxGraphBytes
    {
        get;
        init => field = InRange(value, 1 << 30, nameof(MaxGraphBytes));
    } = 64 << 20;

    /// <summary>The nodes in one graph, with those nested in it. The default is 200,000.</summary>
    public int MaxNodes
    {
        get;
        init => field = InRange(value, int.MaxValue, nameof(MaxNodes));
    } = 200_000;

    /// <summary>How deeply JSON may nest. The default is 128, and the maximum is 512.</summary>
    public int MaxJsonDepth
    {
        get;
        init => field = InRange(value, NodeValue.MaxDepth, nameof(MaxJsonDepth));
    } = 128;

    /// <summary>How deeply graphs may be nested in one another. The default is 32, and the maximum is 100.</summary>
    public int MaxGraphDepth
    {
        get;
        init => field = InRange(value, 100, nameof(MaxGraphDepth));
    } = 32;

    /// <summary>The rounds of one loop. The default is 1,000,000.</summary>
    public int MaxRounds
    {
        get;
        init => field = InRange(value, int.MaxValue, nameof(MaxRounds));
    } = 1_000_000;

    /// <summary>
    /// The size of one run's inputs as JSON, and of a file or HTTP body that a standard node reads. The default is 16 MiB.
    /// </summary>
    public int MaxInputBytes
    {
        get;
        init => field = InRange(value, 1 << 30, nameof(MaxInputBytes));
    } = 16 << 20;

    /// <summary>
    /// The asynchronous nodes of one graph, or of one round of a loop, that may be in flight at once; others wait their turn. The default
    /// is 128.
    /// </summary>
    public int MaxConcurrency
    {
        get;
        init => field = InRange(value, int.MaxValue, nameof(MaxConcurrency));
    } = 128;

    /// <summary>The time for one match of a regular expression. The default is 1 second.</summary>
    public TimeSpan RegexTimeout
    {
        get;
        init => field = InRange(value, nameof(RegexTimeout));
    } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// How long a run waits, on the real clock, for an asynchronous node to end after its token was cancelled.
    /// Then the node is abandoned. The default is 1 second.
    /// </summary>
    public TimeSpan CancellationGrace
    {
        get;
        init => field = InRange(value, nameof(CancellationGrace));
    } = TimeSpan.FromSeconds(1);

    internal static string TooDeep(int maxDepth) =>
        $"The JSON is nested deeper than the limit of {Wording.Count(maxDepth, "level")} ({nameof(MaxJsonDepth)}).";

    internal string GraphTooLarge() => $"The graph file is larger than the limit of {Bytes(MaxGraphBytes)} ({nameof(MaxGraphBytes)}).";

    internal string InputTooLarge() => $"The input is larger than the limit of {Bytes(MaxInputBytes)} ({nameof(MaxInputBytes)}).";

    internal string TooManyNodes(int count) =>
        $"The graph has {Wording.Count(count, "node")}, more than the limit of {Wording.Count(MaxNodes, "node")} ({nameof(MaxNodes)}).";

    internal string TooManyLevels() =>
        $"Graphs are nested deeper than the limit of {Wording.Count(MaxGraphDepth, "level")} ({nameof(MaxGraphDepth)}).";

    internal string TooManyRounds() => $"The loop has passed the limit of {Wording.Count(MaxRounds, "round")} ({nameof(MaxRounds)}).";

    private static string Bytes(int count) => count % (1 << 20) == 0 ? $"{count >> 20} MiB" : Wording.Count(count, "byte");

    private static int InRange(int value, int max, string name)
    {
        if (value < 1 || value > max)
        {
            throw new ArgumentOutOfRangeException(name, $"{name} must be from 1 to {max}.");
        }

        return value;
    }

    private static TimeSpan InRange(TimeSpan value, string name)
    {
        if (value.TotalMilliseconds is < 1 or >= int.MaxValue - 1)
        {
            throw new ArgumentOutOfRangeException(name, $"{name} must be from 1 ms to 24 days.");
        }

        return value;
    }
}
