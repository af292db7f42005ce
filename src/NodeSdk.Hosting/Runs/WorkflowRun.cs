using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting;

/// <summary>One run of a workflow, as it stood when it was read. Secrets are masked in it.</summary>
public sealed record WorkflowRun
{
    /// <summary>The name of each <see cref="WorkflowRunStatus"/> in the database and in JSON, in the order of the enum.</summary>
    internal static readonly string[] StatusNames = ["queued", "running", "paused", "completed", "failed", "cancelled"];

    internal WorkflowRun(string id, string workflowId, int revision, string bundle, RunSettings settings)
    {
        Id = id;
        WorkflowId = workflowId;
        Revision = revision;
        Bundle = bundle;
        Settings = settings;
    }

    /// <summary>Its id, which its nodes see as <see cref="NodeContext.RunId"/>.</summary>
    public string Id { get; }

    /// <summary>The workflow's id.</summary>
    public string WorkflowId { get; }

    /// <summary>The revision that it began with, and stays on.</summary>
    public int Revision { get; }

    /// <summary>Where it stands.</summary>
    public WorkflowRunStatus Status { get; internal init; }

    /// <summary>Its outputs, once it has completed.</summary>
    public ParameterBag Outputs { get; internal init; }

    /// <summary>Why it failed or, while it is queued, why it waits.</summary>
    public NodeError? Error { get; internal init; }

    /// <summary>What a paused run is waiting for.</summary>
    public IReadOnlyList<PendingPause> Pauses { get; internal init; } = [];

    /// <summary>The hash of the bundle that it runs.</summary>
    internal string Bundle { get; }

    internal RunSettings Settings { get; init; }

    internal string? TriggerId { get; init; }

    internal string? SessionId { get; init; }

    /// <summary>Its place in the order of acceptance.</summary>
    internal long Number { get; init; }

    internal int Attempt { get; init; } = 1;

    /// <summary>A number that goes up whenever a worker takes the run or loses it. A write under an older lease is refused.</summary>
    internal int Lease { get; init; }

    internal DateTimeOffset CreatedAt { get; init; }

    internal DateTimeOffset? StartedAt { get; init; }

    internal DateTimeOffset? FinishedAt { get; init; }

    /// <summary>When a run that waits is to be queued.</summary>
    internal DateTimeOffset? DueAt { get; init; }

    /// <summary>When it fails, unless its question is answered.</summary>
    internal DateTimeOffset? ExpiresAt { get; init; }

    internal string StatusName => StatusNames[(int)Status];

    internal bool IsFinished => Status >= WorkflowRunStatus.Completed;

    /// <summary>Whether it waits for an answer, and not only for a time.</summary>
    internal bool IsAsking => Pauses.Any(pause => pause.Until is null);

    internal NodeValue OutputsJson => Status == WorkflowRunStatus.Completed ? Outputs.ToNodeValue() : default;

    internal NodeValue PausesJson => Pauses.Count == 0 ? default : NodeValue.CreateArray(Pauses.Select(pause => pause.ToNodeValue()));

    /// <summary>Returns the run as compact JSON.</summary>
    public override string ToString() => ToNodeValue().ToJsonString();

    internal NodeValue ToNodeValue()
    {
        ObjectBuilder json = new()
        {
            { "id", Id },
            { "workflowId", WorkflowId },
            { "revision", Revision },
            { "status", StatusName },
            { "outputs", Outputs },
        };
        json.AddUnlessNull("error", Error?.ToNodeValue() ?? default);
        json.AddUnlessNull("pauses", PausesJson);
        json.AddUnlessNull("trigger", TriggerId);
        json.AddUnlessNull("sessionId", SessionId);
        json.Add("priority", Settings.Priority);
        json.Add("attempt", Attempt);
        json.Add("createdAt", CreatedAt.ToJson());
        json.AddUnlessNull("startedAt", StartedAt.ToJson());
        json.AddUnlessNull("finishedAt", FinishedAt.ToJson());
        json.AddUnlessNull("dueAt", DueAt.ToJson());
        json.AddUnlessNull("expiresAt", ExpiresAt.ToJson());
        return json.Build();
    }
}
