using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting;

/// <summary>How to start one run. Whatever it leaves out is taken from the workflow's settings.</summary>
public sealed record RunRequest
{
    internal static readonly RunRequest Default = new();

    /// <summary>An object of the graph's inputs.</summary>
    public NodeValue Inputs { get; init; }

    /// <summary>Whether the run starts at once, past the queue, and the caller waits until it ends or asks a question.</summary>
    public bool IsSynchronous { get; init; }

    /// <summary>The run's priority. Of the queued runs, the one with the highest priority starts first.</summary>
    public int? Priority { get; init; }

    /// <summary>The run's session. Runs of one session share the memory of the session scope.</summary>
    public string? SessionId { get; init; }

    /// <summary>
    /// A key that makes the request safe to repeat. A second request with the same key, to the same workflow and trigger, gets the first
    /// run and starts no other.
    /// </summary>
    public string? IdempotencyKey { get; init; }

    /// <summary>For a run started by hand: the trigger that it counts as coming from, and test data for that.</summary>
    internal (string? Id, NodeValue Payload) Trigger { get; init; }

    /// <summary>Changes the workflow's settings for this run.</summary>
    internal Func<RunSettings, RunSettings>? Adjust { get; init; }

    /// <summary>Values in the payload that the graph does not know to be secret.</summary>
    internal string[] Secrets { get; init; } = [];
}
