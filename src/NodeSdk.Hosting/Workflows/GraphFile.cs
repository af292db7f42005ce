namespace NodeSdk.Hosting.Workflows;

/// <summary>A file of the graphs folder. One that cannot be read has a problem in place of its text and id.</summary>
internal sealed record GraphFile(string Name, string? Id, string Text, WorkflowException? Problem);
