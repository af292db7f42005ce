namespace NodeSdk.Hosting;

/// <summary>What a part of a workflow is, to a model owner.</summary>
public enum ComponentKind
{
    /// <summary>A trigger.</summary>
    Start,

    /// <summary>A node that is of no other kind.</summary>
    Element,

    /// <summary>A node with branches.</summary>
    Gateway,

    /// <summary>An edge between two nodes.</summary>
    Link,

    /// <summary>A node that holds a graph, such as a loop.</summary>
    Subprocess,

    /// <summary>An entry of the graph's <c>x-lanes</c>.</summary>
    Swimlane,

    /// <summary>A node that never runs, such as a note.</summary>
    Annotation,
}
