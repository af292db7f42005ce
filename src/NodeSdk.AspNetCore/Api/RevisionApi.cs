using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AspNetCore.Api;

/// <summary>The routes that read the revisions of a workflow.</summary>
internal static class RevisionApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/workflows/{id}/revisions", Access.View, "List the revisions, newest first", ListAsync)
        {
            ResponseSchema = "RevisionList",
        },
        new("GET", "/api/workflows/{id}/revisions/{number}", Access.View, "Get the graph file of one revision", GetAsync)
        {
            ResponseSchema = "Graph",
        },
    ];

    /// <summary>Reads the graph file of one revision of the route's workflow, with its secrets.</summary>
    public static async Task<string> ReadTextAsync(ApiCall call, int number) =>
        await call.Service<WorkflowStore>().FindRevisionAsync(call.Workflow.Id, number)
        ?? throw WorkflowException.NotFound("revision", $"{number}");

    private static async Task<IResult> ListAsync(ApiCall call)
    {
        var revisions = await call.Service<WorkflowStore>().ListRevisionsAsync(call.Workflow.Id);
        return Responses.List(
            "revisions",
            revisions.Select(revision => NodeValue.CreateObject(("revision", revision.Number), ("savedAt", revision.SavedAt.ToJson())))
        );
    }

    private static async Task<IResult> GetAsync(ApiCall call)
    {
        int number = (int)call.Number("number", int.MaxValue)!;
        string text = await ReadTextAsync(call, number);
        return WorkflowResponses.MaskedGraphFile(call, text);
    }
}
