using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting.Workflows;

/// <summary>A workflow as the database has it. The revision is 0 for one that was never stored.</summary>
internal sealed record StoredWorkflow(string Id, int Revision, string Text, bool IsActive)
{
    /// <summary>The value of <see cref="File"/> that marks a workflow as deleted. No real file has the empty path.</summary>
    public const string DeletedMarker = "";

    /// <summary>Its path within the graphs folder, if it comes from there.</summary>
    public string? File { get; init; }

    /// <summary>An object that says, by node id, which triggers were enabled or disabled through the API.</summary>
    public NodeValue TriggerSwitches { get; init; }

    /// <summary>The hash of the last bundle that compiled.</summary>
    public string? Bundle { get; init; }

    public DateTimeOffset? SavedAt { get; init; }

    /// <summary>Whether it has been deleted. It is then hidden, but keeps its row and its variables until its runs have ended.</summary>
    public bool IsDeleted => File is DeletedMarker;

    public GraphText Graph => File is null ? GraphText.OfWorkflow(Id, Text) : new GraphText(File, Text);
}
