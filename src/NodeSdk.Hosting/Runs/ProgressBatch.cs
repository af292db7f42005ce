namespace NodeSdk.Hosting.Runs;

/// <summary>Journal entries and history events of one run, which are stored in one transaction.</summary>
internal sealed class ProgressBatch
{
    public List<(string Path, string Entry)> Entries { get; } = [];

    public List<string> Events { get; } = [];

    public bool IsEmpty => Entries.Count == 0 && Events.Count == 0;

    /// <summary>Whether the next node must wait until this batch is stored.</summary>
    public bool MustPrecedeNodes { get; set; }

    /// <summary>
    /// The number that the last event got in the latest attempt to store the batch. That attempt may have been committed although it
    /// seemed to fail.
    /// </summary>
    public long LastEvent { get; set; }
}
