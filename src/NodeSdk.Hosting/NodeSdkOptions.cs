using Microsoft.AspNetCore.DataProtection;

namespace NodeSdk.Hosting;

/// <summary>How a host stores and runs workflows.</summary>
public sealed class NodeSdkOptions
{
    /// <summary>The application's node types and events. The standard nodes and the host's own are added to them.</summary>
    public NodeCatalog Catalog { get; set; } = NodeCatalog.Empty;

    /// <summary>The folder for the database and the keys. It is made if need be, and only one process may use it.</summary>
    public string DataFolder { get; set; } = "nodesdk-data";

    /// <summary>A folder whose <c>*.graph.json</c> files are active workflows, and are read again when they change.</summary>
    public string? GraphsFolder { get; set; }

    /// <summary>The limits, hooks, events and variables of every workflow. The services and the clock are the application's.</summary>
    public GraphOptions Graphs { get; set; } = new();

    /// <summary>How many queued runs are worked on at once.</summary>
    public int Workers { get; set; } = 64;

    /// <summary>How many runs may wait for a worker. More are refused.</summary>
    public int MaxQueuedRuns { get; set; } = 10_000;

    /// <summary>Whether runs keep each node's inputs, outputs and logs, unless their workflow says otherwise.</summary>
    public bool KeepHistory { get; set; } = true;

    /// <summary>How long a finished run is kept.</summary>
    public TimeSpan Retention { get; set; } = TimeSpan.FromDays(14);

    /// <summary>The longest delay that a node waits out on its worker. A longer delay pauses the run, which frees the worker.</summary>
    public TimeSpan LongestWait { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>How long the caller of a synchronous run waits. The run then goes on without it.</summary>
    public TimeSpan SynchronousTimeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How long a shutdown, or the end of an extension, waits for the runs in progress. The rest go back to the queue.</summary>
    public TimeSpan DrainTimeout { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>Where each scope of memory is kept. One that is not listed is kept in the database.</summary>
    public IDictionary<MemoryScope, Func<IServiceProvider, IMemoryBackend>> Memory { get; } =
        new Dictionary<MemoryScope, Func<IServiceProvider, IMemoryBackend>>();

    /// <summary>Where extensions are found, and what they may do.</summary>
    public ExtensionOptions Extensions { get; } = new();

    /// <summary>Encrypts secrets at rest. The default keeps its keys in the data folder.</summary>
    public Func<IServiceProvider, IDataProtectionProvider>? DataProtection { get; set; }

    /// <summary>Whether triggers listen. It is false for a host that only runs what it is asked to.</summary>
    internal bool Listens { get; set; } = true;

    /// <summary>Whether this server works on runs. It is false for one that leaves every run to other servers.</summary>
    internal bool IsWorker { get; set; } = true;

    /// <summary>Returns these options, or throws if one is out of range.</summary>
    internal NodeSdkOptions Validate()
    {
        Require(Workers >= 1, nameof(Workers), "at least 1");
        Require(MaxQueuedRuns >= 1, nameof(MaxQueuedRuns), "at least 1");
        Require(Retention.TotalDays is > 0 and <= 36_500, nameof(Retention), "more than zero, and at most 100 years");
        Require(!Extensions.Paths.Any(string.IsNullOrWhiteSpace), "Extensions.Paths", "free of empty paths");
        RequireAtMostOneDay(LongestWait, nameof(LongestWait));
        RequireAtMostOneDay(SynchronousTimeout, nameof(SynchronousTimeout));
        RequireAtMostOneDay(DrainTimeout, nameof(DrainTimeout));
        RequireAtMostOneDay(Extensions.Timeout, "Extensions.Timeout");
        return this;
    }

    private static void RequireAtMostOneDay(TimeSpan wait, string name) =>
        Require(wait.TotalDays is >= 0 and <= 1, name, "from zero to one day");

    private static void Require(bool holds, string name, string rule)
    {
        if (!holds)
        {
            throw new WorkflowException(WorkflowFault.Invalid, $"The option {name} must be {rule}.");
        }
    }
}
