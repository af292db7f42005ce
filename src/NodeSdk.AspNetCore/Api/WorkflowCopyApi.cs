using NodeSdk.Hosting.Models;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AspNetCore.Api;

/// <summary>The routes that copy a stored workflow: as a clone, as a filled-in workflow template, or as an exported file.</summary>
internal static class WorkflowCopyApi
{
    public static readonly Operation[] Operations =
    [
        new("POST", "/api/workflows/{id}/clone", Access.Administer, "Copy a workflow as a draft", CloneAsync)
        {
            RequestSchema = "Clone",
            ResponseSchema = "Workflow",
            OtherSuccessStatus = StatusCodes.Status201Created,
        },
        new("POST", "/api/workflows/{id}/apply", Access.Administer, "Make a draft from a template", ApplyAsync)
        {
            RequestSchema = "Apply",
            ResponseSchema = "Workflow",
            OtherSuccessStatus = StatusCodes.Status201Created,
        },
        new(
            "GET",
            "/api/workflows/{id}/export",
            Access.Administer,
            "Get the graph file; its secrets are masked unless you ask for them",
            Export
        )
        {
            QueryNames = ["secrets"],
            ResponseSchema = "Graph",
        },
    ];

    private static async Task<IResult> CloneAsync(ApiCall call)
    {
        (string? id, int? revision) = await call.ReadBodyAsync(["id", "revision"], (json, _) =>
            (json.Optional("id", NodeValueKind.String).Text, json.Integer("revision", min: 1))
        );
        string text = await ReadEditableTextAsync(call, revision);
        return await SaveDraftAsync(call, text, id ?? call.Workflow.Id + "-copy");
    }

    private static async Task<IResult> ApplyAsync(ApiCall call)
    {
        (string id, NodeValue tokens) = await call.ReadBodyAsync(["id", "tokens"], (json, _) =>
            (json.RequiredString("id", "request").Text!, json.Optional("tokens", NodeValueKind.Object))
        );
        string text = await ReadEditableTextAsync(call, revision: null);
        return await SaveDraftAsync(call, WorkflowTemplates.Apply(text, tokens, call.Nodes), id);
    }

    private static IResult Export(ApiCall call)
    {
        Workflow workflow = call.Workflow;
        if (!new ModelInfo(GraphTexts.Parse(workflow.Stored.Text)).IsExportable)
        {
            throw new WorkflowException(WorkflowFault.Conflict, $"The workflow {Wording.Quote(workflow.Id)} is marked as not exportable.");
        }

        bool showsSecrets = call.Flag("secrets");
        string text = TextOf(workflow);
        return showsSecrets ? WorkflowResponses.GraphFile(text) : WorkflowResponses.MaskedGraphFile(call, text);
    }

    /// <summary>Reads the graph file that a copy starts from: unlocked, and with any editor's data that is stored apart put back.</summary>
    private static async Task<string> ReadEditableTextAsync(ApiCall call, int? revision)
    {
        Workflow workflow = call.Workflow;
        string stored = revision is { } number ? await RevisionApi.ReadTextAsync(call, number) : TextOf(workflow);
        (string text, _) = await call.Service<RawData>().JoinAsync(workflow.Id, stored);
        return WorkflowTemplates.Unlock(text);
    }

    private static async Task<IResult> SaveDraftAsync(ApiCall call, string text, string id)
    {
        Workflow draft = await call.Service<WorkflowManager>().CopyAsync(text, id);
        return await WorkflowResponses.DescribeAsync(call, draft, StatusCodes.Status201Created);
    }

    /// <summary>Returns a workflow's graph file. If the file could never be read there is no text, and this throws the reason.</summary>
    private static string TextOf(Workflow workflow)
    {
        if (string.IsNullOrEmpty(workflow.Stored.Text))
        {
            throw workflow.Problem!;
        }

        return workflow.Stored.Text;
    }
}
