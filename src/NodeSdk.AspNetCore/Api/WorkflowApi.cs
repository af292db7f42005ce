using System.Text;
using NodeSdk.Checking;
using NodeSdk.Hosting.Models;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.AspNetCore.Api;

internal static class WorkflowApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/workflows", Access.View, "List the workflows", call =>
            Responses.List("workflows", call.Get<WorkflowRegistry>().All.Select(Summarize))
        )
        {
            Gives = "WorkflowList",
        },
        new("POST", "/api/workflows", Access.Administer, "Save a workflow under its graph's id", call => SaveAsync(call, null))
        {
            Takes = "Save",
            Gives = "Workflow",
            AlsoAnswers = 201,
        },
        new("POST", "/api/workflows/validate", Access.Administer, "Find every problem of a graph, and save nothing", ValidateAsync)
        {
            Query = ["id"],
            Takes = "Save",
            Gives = "Validation",
        },
        new("POST", "/api/workflows/import", Access.Administer, "Make a draft of a graph file", ImportAsync)
        {
            Query = ["id"],
            Takes = "Graph",
            Gives = "Workflow",
            AlsoAnswers = 201,
        },
        new("GET", "/api/workflows/{id}", Access.View, "Get a workflow, with its secrets masked", call =>
            DescribeAsync(call, call.Workflow)
        )
        {
            Gives = "Workflow",
        },
        new("PUT", "/api/workflows/{id}", Access.Administer, "Save a new revision", call => SaveAsync(call, call.Route("id")))
        {
            Takes = "Save",
            Gives = "Workflow",
            AlsoAnswers = 201,
        },
        new("DELETE", "/api/workflows/{id}", Access.Administer, "Delete a workflow, with its variables and memory", DeleteAsync),
        new("POST", "/api/workflows/{id}/enable", Access.Administer, "Make a workflow active", call => SetActiveAsync(call, true))
        {
            Gives = "Workflow",
        },
        new("POST", "/api/workflows/{id}/disable", Access.Administer, "Make a workflow a draft", call => SetActiveAsync(call, false))
        {
            Gives = "Workflow",
        },
        new("POST", "/api/workflows/{id}/clone", Access.Administer, "Copy a workflow as a draft", CloneAsync)
        {
            Takes = "Clone",
            Gives = "Workflow",
            AlsoAnswers = 201,
        },
        new("POST", "/api/workflows/{id}/apply", Access.Administer, "Make a draft from a template", ApplyAsync)
        {
            Takes = "Apply",
            Gives = "Workflow",
            AlsoAnswers = 201,
        },
        new(
            "GET",
            "/api/workflows/{id}/export",
            Access.Administer,
            "Get the graph file; its secrets are masked unless you ask for them",
            Export
        )
        {
            Query = ["secrets"],
            Gives = "Graph",
        },
        new("GET", "/api/workflows/{id}/revisions", Access.View, "List the revisions, newest first", ListRevisionsAsync)
        {
            Gives = "RevisionList",
        },
        new("GET", "/api/workflows/{id}/revisions/{number}", Access.View, "Get the graph file of one revision", GetRevisionAsync)
        {
            Gives = "Graph",
        },
    ];

    private static readonly string[] SaveKeys = ["graph", "revision", "status", "secretsFrom"];

    private static NodeValue Summarize(Workflow workflow)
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

    private static async Task<IResult> DescribeAsync(ApiCall call, Workflow workflow, int status = StatusCodes.Status200OK)
    {
        (string text, string? rawDataProblem) = await call.Get<RawData>().JoinAsync(workflow.Id, Mask(call, workflow.Stored.Text));
        NodeValue graph = GraphTexts.Parse(text),
            json = Summarize(workflow)
                .With("triggers", NodeValue.CreateArray(TriggerApi.Describe(workflow, call)))
                .With("graph", graph)
                .With("text", text);
        json = rawDataProblem is null ? json : json.With("rawDataProblem", rawDataProblem);
        return Responses.Json(
            !new ModelInfo(graph).IsTemplate
                ? json
                : json.With(
                    "tokens",
                    NodeValue.CreateArray(
                        ModelTemplates
                            .TokensOf(graph, call.Get<HostCatalog>().Nodes)
                            .Select(token =>
                                NodeValue.CreateObject(("name", token.Name), ("label", token.Label), ("default", token.Default))
                            )
                    )
                ),
            status
        );
    }

    private static string Mask(ApiCall call, string text) => GraphSecrets.Mask(text, call.Get<HostCatalog>().Nodes);

    private static IResult GraphFile(string text) => Results.Text(text, "application/json; charset=utf-8");

    /// <summary>The body is <c>{ graph, revision?, status?, secretsFrom? }</c>, or only a graph. A graph that is given as a string keeps its comments and layout.</summary>
    private static async Task<(string Text, int? Revision, bool? IsActive, int? SecretsFrom)> ReadSaveAsync(ApiCall call)
    {
        JsonFile body = await call.ReadGraphAsync();
        return KeyedObject.Find(body.Root, "graph") is { IsNull: false } graph
            ? ApiCall.Read(body, SaveKeys, (given, _) =>
                (
                    graph.Text?.TrimStart('\uFEFF') ?? graph.ToJsonString(indented: true),
                    given.Integer("revision", least: 0),
                    given["status"].IsNull ? (bool?)null : given.Chooses("status", "active", usual: "draft"),
                    given.Integer("secretsFrom", least: 1)
                )
            )
            : (Encoding.UTF8.GetString(body.Utf8.Span), null, null, null);
    }

    private static async Task<IResult> SaveAsync(ApiCall call, string? id)
    {
        (string text, int? revision, bool? isActive, int? secretsFrom) = await ReadSaveAsync(call);
        return await DescribeAsync(
            call,
            await call.Get<WorkflowManager>().SaveAsync(id, text, revision, isActive, secretsFrom),
            revision > 0 ? StatusCodes.Status200OK : StatusCodes.Status201Created
        );
    }

    private static async Task<IResult> ValidateAsync(ApiCall call)
    {
        static IResult Answer((IReadOnlyList<GraphDiagnostic> Diagnostics, string? Problem) found) =>
            Responses.Json(
                NodeValue.CreateObject(
                    ("valid", found.Problem is null),
                    ("problem", found.Problem),
                    ("diagnostics", Responses.Describe(found.Diagnostics))
                )
            );
        try
        {
            (string text, _, _, int? secretsFrom) = await ReadSaveAsync(call);
            return Answer(await call.Get<WorkflowManager>().ValidateAsync(call.Query("id"), text, secretsFrom));
        }
        catch (GraphException e)
        {
            return Answer((e.Diagnostics, WorkflowException.Summarize(e.Diagnostics)));
        }
    }

    private static async Task<IResult> ImportAsync(ApiCall call)
    {
        (WorkflowManager manager, string text) = (call.Get<WorkflowManager>(), (await ReadSaveAsync(call)).Text);
        return await DescribeAsync(
            call,
            await (
                call.Query("id") is { } id ? manager.CopyAsync(text, id) : manager.SaveAsync(null, text, basedOn: null, isActive: false)
            ),
            StatusCodes.Status201Created
        );
    }

    private static async Task<IResult> CloneAsync(ApiCall call)
    {
        (string? id, int? revision) = await call.ReadAsync(["id", "revision"], (given, _) =>
            (given.Optional("id", NodeValueKind.String).Text, given.Integer("revision", least: 1))
        );
        return await DescribeAsync(
            call,
            await call.Get<WorkflowManager>().CopyAsync(await CopyOfAsync(call, revision), id ?? call.Workflow.Id + "-copy"),
            StatusCodes.Status201Created
        );
    }

    private static async Task<IResult> ApplyAsync(ApiCall call)
    {
        (string id, NodeValue tokens) = await call.ReadAsync(["id", "tokens"], (given, _) =>
            (given.RequiredString("id", "request").Text!, given.Optional("tokens", NodeValueKind.Object))
        );
        string text = ModelTemplates.Apply(await CopyOfAsync(call), tokens, call.Get<HostCatalog>().Nodes);
        return await DescribeAsync(call, await call.Get<WorkflowManager>().CopyAsync(text, id), StatusCodes.Status201Created);
    }

    private static async Task<string> CopyOfAsync(ApiCall call, int? revision = null) =>
        ModelTemplates.Unlock(
            (
                await call.Get<RawData>()
                    .JoinAsync(call.Workflow.Id, revision is { } number ? await RevisionAsync(call, number) : TextOf(call.Workflow))
            ).Text
        );

    private static async Task<string> RevisionAsync(ApiCall call, int number) =>
        await call.Get<WorkflowStore>().FindRevisionAsync(call.Workflow.Id, number)
        ?? throw WorkflowException.NotFound("revision", $"{number}");

    private static async Task<IResult> DeleteAsync(ApiCall call)
    {
        await call.Get<WorkflowManager>().DeleteAsync(call.Route("id"));
        return Results.NoContent();
    }

    private static async Task<IResult> SetActiveAsync(ApiCall call, bool isActive) =>
        await DescribeAsync(call, await call.Get<WorkflowManager>().SetActiveAsync(call.Route("id"), isActive));

    private static IResult Export(ApiCall call) =>
        !new ModelInfo(GraphTexts.Parse(call.Workflow.Stored.Text)).IsExportable
            ? throw new WorkflowException(
                WorkflowFault.Conflict,
                $"The workflow {Wording.Quote(call.Workflow.Id)} is marked as not exportable."
            )
            : GraphFile(call.Flag("secrets") ? TextOf(call.Workflow) : Mask(call, TextOf(call.Workflow)));

    /// <summary>A file that could never be read has none.</summary>
    private static string TextOf(Workflow workflow) => workflow.Stored.Text is { Length: > 0 } text ? text : throw workflow.Problem!;

    private static async Task<IResult> ListRevisionsAsync(ApiCall call) =>
        Responses.List(
            "revisions",
            (await call.Get<WorkflowStore>().ListRevisionsAsync(call.Workflow.Id)).Select(revision =>
                NodeValue.CreateObject(("revision", revision.Number), ("savedAt", revision.SavedAt.ToJson()))
            )
        );

    private static async Task<IResult> GetRevisionAsync(ApiCall call) =>
        GraphFile(Mask(call, await RevisionAsync(call, (int)call.Number("number", int.MaxValue)!)));
}
