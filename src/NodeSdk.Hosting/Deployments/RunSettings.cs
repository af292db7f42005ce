using NodeSdk.Checking;

namespace NodeSdk.Hosting.Deployments;

/// <summary>How a host treats a run. A graph's <c>x-host</c>, a request and the database all use the same JSON for it.</summary>
internal sealed record RunSettings(bool KeepsHistory)
{
    public static readonly string[] Keys = ["priority", "timeoutMs", "retry", "pauseTimeoutMs", "history"];

    public int Priority { get; init; }

    /// <summary>
    /// The run's timeout and retries. The timeout counts from each start or resume, so it leaves out the time in the queue and in pauses.
    /// </summary>
    public CallPolicy Policy { get; init; } = CallPolicy.Once;

    public long? PauseTimeoutMs { get; init; }

    /// <summary>Whether the run pauses after each node. Only a request sets this.</summary>
    public bool IsStepping { get; init; }

    /// <summary>Reads what <see cref="ToJson"/> wrote.</summary>
    public static RunSettings FromJson(NodeValue json)
    {
        Problems ignored = new JsonFile("", default, json, []).StartProblems();
        RunSettings settings = new RunSettings(KeepsHistory: true).With(new KeyedObject(json, "the settings", Keys, ignored), ignored);
        return settings with { IsStepping = json.Find("step").IsTrue };
    }

    /// <summary>Returns these settings, changed by those that <paramref name="given"/> has.</summary>
    public RunSettings With(KeyedObject given, Problems problems)
    {
        CallPolicy givenPolicy = NodeReader.ReadPolicy(given, problems);
        CallPolicy retries = given["retry"].IsNull ? Policy : givenPolicy;
        NodeValue history = given.Optional("history", NodeValueKind.Boolean);
        return new RunSettings(history.IsNull ? KeepsHistory : history.IsTrue)
        {
            Priority = given.Integer("priority", int.MinValue) ?? Priority,
            Policy = retries with { TimeoutMs = givenPolicy.TimeoutMs ?? Policy.TimeoutMs },
            PauseTimeoutMs = ReadPauseTimeout(given["pauseTimeoutMs"], problems) ?? PauseTimeoutMs,
        };
    }

    public NodeValue ToJson()
    {
        ObjectBuilder json = new() { { "history", KeepsHistory }, { "priority", Priority } };
        if (IsStepping)
        {
            json.Add("step", true);
        }

        if (Policy.TimeoutMs is { } timeout)
        {
            json.Add("timeoutMs", timeout);
        }

        if (PauseTimeoutMs is { } pauseTimeout)
        {
            json.Add("pauseTimeoutMs", pauseTimeout);
        }

        if (Policy.MaxAttempts != 1)
        {
            string backoff = Policy.IsExponential ? "exponential" : "fixed";
            json.Add(
                "retry",
                NodeValue.CreateObject(("maxAttempts", Policy.MaxAttempts), ("delayMs", Policy.DelayMs), ("backoff", backoff))
            );
        }

        return json.Build();
    }

    /// <summary>Reads the pause timeout as 64 bits, since a month does not fit the 32 bits of the other times.</summary>
    private static long? ReadPauseTimeout(NodeValue given, Problems problems)
    {
        const long TenYears = 3650L * 24 * 60 * 60 * 1000;
        if (Numbers.TryGetInt64(given, out long milliseconds) && milliseconds is >= 1 and <= TenYears)
        {
            return milliseconds;
        }

        if (!given.IsNull)
        {
            problems.Add(
                ProblemKind.InvalidValue,
                given.Offset,
                $"'pauseTimeoutMs' must be an integer from 1 to {TenYears}, not {Wording.Show(given)}."
            );
        }

        return null;
    }
}
