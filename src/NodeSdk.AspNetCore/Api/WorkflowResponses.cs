using NodeSdk.Hosting.Models;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AspNetCore.Api;

/// <summary>Writes workflows and their graph files as the API shows them.</summary>
internal static class WorkflowResponses
{
    /// <summary>Describes a workflow without its graph, as a list shows it.</summary>
    public static NodeValue Summarize(Workflow workflow)
    {
        StoredWorkflow stored = workflow.Stored;
        ObjectBuilder json = new()
        {
            { "id", stored.Id },
            { "revision", stored.Revision },
            { "status", stored.IsActive ? "active" : "draft" },
            { "runnable", workflow.Deployment is not null },
        };
        json.AddUnlessNull("model", new ModelInfo(GraphTexts.Parse(stored.Text)).Json);
        json.AddUnlessNull("file", stored.File);
        json.AddUnlessNull("savedAt", stored.SavedAt.ToJson());
        json.AddUnlessNull("problem", workflow.Problem?.Message);
        json.Add("diagnostics", Responses.Describe(workflow.Problem?.Diagnostics ?? workflow.Deployment!.Graph.Warnings));
        return json.Build();
    }

    /// <summary>Responds with a whole workflow: its summary, its triggers, and its graph with the secrets masked.</summary>
    public static async Task<IResult> DescribeAsync(ApiCall call, Workflow workflow, int status = StatusCodes.Status200OK)
    {
        string masked = GraphSecrets.Mask(workflow.Stored.Text, call.Nodes);
        (string text, string? rawDataProblem) = await call.Service<RawData>().JoinAsync(workflow.Id, masked);
        NodeValue graph = GraphTexts.Parse(text);
        NodeValue json = Summarize(workflow)
            .With("triggers", NodeValue.CreateArray(TriggerApi.DescribeTriggers(call, workflow)))
            .With("graph", graph)
            .With("text", text);
        if (rawDataProblem is not null)
        {
            json = json.With("rawDataProblem", rawDataProblem);
        }

        if (new ModelInfo(graph).IsWorkflowTemplate)
        {
            json = json.With("tokens", NodeValue.CreateArray(WorkflowTemplates.TokensOf(graph, call.Nodes).Select(DescribeToken)));
        }

        return Responses.Json(json, status);
    }

    /// <summary>Responds with a graph file as it is, comments and secrets included.</summary>
    public static IResult GraphFile(string text) => Results.Text(text, "application/json; charset=utf-8");

    /// <summary>Responds with a graph file whose secrets are masked.</summary>
    public static IResult MaskedGraphFile(ApiCall call, string text) => GraphFile(GraphSecrets.Mask(text, call.Nodes));

    private static NodeValue DescribeToken(TemplateToken token) =>
        NodeValue.CreateObject(("name", token.Name), ("label", token.Label), ("default", token.Default));
}
