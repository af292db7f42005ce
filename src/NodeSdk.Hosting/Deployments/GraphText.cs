namespace NodeSdk.Hosting.Deployments;

/// <summary>A graph's text, and the file name that diagnostics give it.</summary>
internal sealed record GraphText(string File, string Text)
{
    public static GraphText OfWorkflow(string id, string text) => new(id + ".graph.json", text);
}
