using NodeSdk.Checking;

namespace NodeSdk.Hosting.Deployments;

/// <summary>How a host treats a run. A graph's <c>x-host</c>, a request and the database all spell it the same way.</summary>
internal sealed record RunSettings(bool KeepsHistory)
{
    public static readonly string[] Keys = ["priority", "timeoutMs", "retry", "pauseTimeoutMs", "history"];

    public int Priority { get; init; }

    /// <summary>The timeout counts from each start or resume, so it leaves out the time in the queue and in pauses.</summary>
    public CallPolicy Policy { get; init; } = CallPolicy.Once;

    public long? PauseTimeoutMs { get; init; }

    /// <summary>Whether it pauses after each node. Only a request sets this.</summary>
    public bool IsStepping { get; init; }

    public static RunSettings FromJson(NodeValue json)
    {
        Problems problems = new JsonFile("", default, json, []).StartProblems();
        return new RunSettings(KeepsHistory: true).With(new KeyedObject(json, "the settings", Keys, problems), problems) with
        {
            IsStepping = json.Find("step").IsTrue,
        };
    }

    /// <summary>These settings, changed by those that <paramref name="given"/> has.</summary>
    public RunSettings With(KeyedObject given, Problems problems)
    {
        CallPolicy policy = NodeReader.ReadPolicy(given, problems);
        return new RunSettings(
            given.Optional("history", NodeValueKind.Boolean) is { IsNull: false } history ? history.IsTrue : KeepsHistory
        )
        {
            Priority = given.Integer("priority", least: int.MinValue) ?? Priority,
            Policy = (given["retry"].IsNull ? Policy : policy) with { TimeoutMs = policy.TimeoutMs ?? Policy.TimeoutMs },
            PauseTimeoutMs = ReadPauseTimeout(given["pauseTimeoutMs"], problems) ?? PauseTimeoutMs,
        };
    }

    public NodeValue ToJson()
    {
        ObjectBuilder json = new() { { "history", KeepsHistory }, { "priority", Priority } };
        json.AddUnlessNull("step", IsStepping ? true : NodeValue.Null);
        json.AddUnlessNull("timeoutMs", Policy.TimeoutMs is { } timeout ? timeout : NodeValue.Null);
        json.AddUnlessNull("pauseTimeoutMs", PauseTimeoutMs is { } pause ? pause : NodeValue.Null);
        json.AddUnlessNull(
            "retry",
            Policy.MaxAttempts == 1
                ? default
                : NodeValue.CreateObject(
                    ("maxAttempts", Policy.MaxAttempts),
                    ("delayMs", Policy.DelayMs),
                    ("backoff", Policy.IsExponential ? "exponential" : "fixed")
                )
        );
        return json.Build();
    }

    /// <summary>A month does not fit the 32 bits of the other times.</summary>
    private static long? ReadPauseTimeout(NodeValue given, Problems problems)
    {
        const long TenYears = 3650L * 24 * 60 * 60 * 1000;
        bool isValid = Numbers.TryGetInt64(given, out long milliseconds) && milliseconds is >= 1 and <= TenYears;
        if (!isValid && !given.IsNull)
        {
            problems.Add(
                ProblemKind.InvalidValue,
                given.Offset,
                $"'pauseTimeoutMs' must be an integer from 1 to {TenYears}, not {Wording.Show(given)}."
            );
        }

        return isValid ? milliseconds : null;
    }
}
