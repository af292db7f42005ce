namespace NodeSdk.Hosting;

/// <summary>Who shares a piece of memory.</summary>
public enum MemoryScope
{
    /// <summary>All workflows.</summary>
    Global,

    /// <summary>All runs of one workflow.</summary>
    Workflow,

    /// <summary>One run, with the graphs nested in it.</summary>
    Pipeline,

    /// <summary>One pass through one graph, such as one round of a loop.</summary>
    Execution,

    /// <summary>The runs of one workflow that have the same session id.</summary>
    Session,
}
