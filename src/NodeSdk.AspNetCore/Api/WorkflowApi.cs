using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AspNetCore.Api;

/// <summary>The routes that list, read, save, validate, activate and delete workflows.</summary>
internal static class WorkflowApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/workflows", Access.View, "List the workflows", List) { ResponseSchema = "WorkflowList" },
        new("POST", "/api/workflows", Access.Administer, "Save a workflow under its graph's id", SaveUnderGraphIdAsync)
        {
            RequestSchema = "Save",
            ResponseSchema = "Workflow",
            OtherSuccessStatus = StatusCodes.Status201Created,
        },
        new("POST", "/api/workflows/validate", Access.Administer, "Find every problem of a graph, and save nothing", ValidateAsync)
        {
            QueryNames = ["id"],
            RequestSchema = "Save",
            ResponseSchema = "Validation",
        },
        new("POST", "/api/workflows/import", Access.Administer, "Make a draft of a graph file", ImportAsync)
        {
            QueryNames = ["id"],
            RequestSchema = "Graph",
            ResponseSchema = "Workflow",
            OtherSuccessStatus = StatusCodes.Status201Created,
        },
        new("GET", "/api/workflows/{id}", Access.View, "Get a workflow, with its secrets masked", GetAsync) { ResponseSchema = "Workflow" },
        new("PUT", "/api/workflows/{id}", Access.Administer, "Save a new revision", SaveUnderRouteIdAsync)
        {
            RequestSchema = "Save",
            ResponseSchema = "Workflow",
            OtherSuccessStatus = StatusCodes.Status201Created,
        },
        new("DELETE", "/api/workflows/{id}", Access.Administer, "Delete a workflow, with its variables and memory", DeleteAsync),
        new("POST", "/api/workflows/{id}/enable", Access.Administer, "Make a workflow active", EnableAsync) { ResponseSchema = "Workflow" },
        new("POST", "/api/workflows/{id}/disable", Access.Administer, "Make a workflow a draft", DisableAsync)
        {
            ResponseSchema = "Workflow",
        },
    ];

    private static IResult List(ApiCall call) =>
        Responses.List("workflows", call.Service<WorkflowRegistry>().All.Select(WorkflowResponses.Summarize));

    private static Task<IResult> GetAsync(ApiCall call) => WorkflowResponses.DescribeAsync(call, call.Workflow);

    private static Task<IResult> SaveUnderGraphIdAsync(ApiCall call) => SaveAsync(call, id: null);

    private static Task<IResult> SaveUnderRouteIdAsync(ApiCall call) => SaveAsync(call, call.Route("id"));

    private static async Task<IResult> SaveAsync(ApiCall call, string? id)
    {
        SaveRequest request = await SaveRequest.ReadAsync(call);
        WorkflowManager manager = call.Service<WorkflowManager>();
        Workflow saved = await manager.SaveAsync(id, request.Text, request.BasedOn, request.IsActive, request.SecretsFrom);
        int status = request.BasedOn > 0 ? StatusCodes.Status200OK : StatusCodes.Status201Created;
        return await WorkflowResponses.DescribeAsync(call, saved, status);
    }

    private static async Task<IResult> ValidateAsync(ApiCall call)
    {
        try
        {
            SaveRequest request = await SaveRequest.ReadAsync(call);
            WorkflowManager manager = call.Service<WorkflowManager>();
            var (diagnostics, problem) = await manager.ValidateAsync(call.Query("id"), request.Text, request.SecretsFrom);
            return DescribeValidation(diagnostics, problem);
        }
        catch (GraphException e)
        {
            // A body that cannot be read is a result of the validation too, and no reason to refuse the request.
            return DescribeValidation(e.Diagnostics, WorkflowException.Summarize(e.Diagnostics));
        }
    }

    private static IResult DescribeValidation(IReadOnlyList<GraphDiagnostic> diagnostics, string? problem) =>
        Responses.Json(
            NodeValue.CreateObject(("valid", problem is null), ("problem", problem), ("diagnostics", Responses.Describe(diagnostics)))
        );

    private static async Task<IResult> ImportAsync(ApiCall call)
    {
        SaveRequest request = await SaveRequest.ReadAsync(call);
        WorkflowManager manager = call.Service<WorkflowManager>();
        Workflow draft = call.Query("id") is { } id
            ? await manager.CopyAsync(request.Text, id)
            : await manager.SaveAsync(null, request.Text, basedOn: null, isActive: false);
        return await WorkflowResponses.DescribeAsync(call, draft, StatusCodes.Status201Created);
    }

    private static async Task<IResult> DeleteAsync(ApiCall call)
    {
        await call.Service<WorkflowManager>().DeleteAsync(call.Route("id"));
        return Results.NoContent();
    }

    private static Task<IResult> EnableAsync(ApiCall call) => SetActiveAsync(call, isActive: true);

    private static Task<IResult> DisableAsync(ApiCall call) => SetActiveAsync(call, isActive: false);

    private static async Task<IResult> SetActiveAsync(ApiCall call, bool isActive)
    {
        Workflow workflow = await call.Service<WorkflowManager>().SetActiveAsync(call.Route("id"), isActive);
        return await WorkflowResponses.DescribeAsync(call, workflow);
    }
}
