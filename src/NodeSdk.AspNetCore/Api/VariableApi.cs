using NodeSdk.Checking;

namespace NodeSdk.AspNetCore.Api;

internal static class VariableApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/workflows/{id}/variables", Access.View, "List a workflow's variables, with the sensitive ones masked", List)
        {
            Gives = "VariableList",
        },
        new("GET", OneVariable, Access.View, "Get a variable", Get) { Gives = "Variable" },
        new("PUT", OneVariable, Access.Administer, "Set a variable", SetAsync) { Takes = "Variable", Gives = "Variable" },
        new("DELETE", OneVariable, Access.Administer, "Delete a variable", call =>
            DoneAsync(Of(call).DeleteAsync(call.Workflow.Id, call.Route("name")))
        ),
        new("GET", "/api/credentials", Access.View, "List the names of the credentials", ListCredentials) { Gives = "CredentialList" },
        new("PUT", "/api/credentials/{name}", Access.Administer, "Store a credential", SetCredentialAsync) { Takes = "Credential" },
        new("DELETE", "/api/credentials/{name}", Access.Administer, "Delete a credential", call =>
            DoneAsync(Of(call).DeleteCredentialAsync(call.Route("name")))
        ),
    ];

    private const string OneVariable = "/api/workflows/{id}/variables/{name}";

    private static WorkflowVariables Of(ApiCall call) => call.Get<WorkflowVariables>();

    private static async Task<IResult> DoneAsync(Task change)
    {
        await change;
        return Results.NoContent();
    }

    private static IResult List(ApiCall call) =>
        Responses.List("variables", call.Get<VariableStore>().Of(call.Workflow.Id).All.Select(variable => variable.ToNodeValue()));

    private static IResult ListCredentials(ApiCall call) =>
        Responses.List(
            "credentials",
            call.Get<VariableStore>()
                .Of(VariableStore.Credentials)
                .All.Select(credential => NodeValue.CreateObject(("name", credential.Name)))
        );

    private static IResult Get(ApiCall call) =>
        Responses.Json(
            (
                Of(call).Get(call.Workflow.Id, call.Route("name")) ?? throw WorkflowException.NotFound("variable", call.Route("name"))
            ).ToNodeValue()
        );

    private static async Task<IResult> SetAsync(ApiCall call)
    {
        (NodeValue value, VariableType? type, NodeValue sensitive) = await call.ReadAsync(
            ["name", "value", "type", "sensitive"],
            (given, problems) =>
                (
                    given["value"],
                    ReadType(given.Optional("type", NodeValueKind.String), problems),
                    given.Optional("sensitive", NodeValueKind.Boolean)
                )
        );
        if (value.Text == "***" && Of(call).Get(call.Workflow.Id, call.Route("name")) is { IsSensitive: true })
        {
            throw new BadHttpRequestException("The value is the mask ***, which would replace the secret. Give the real value.");
        }

        return Responses.Json(
            (
                await Of(call).SetAsync(call.Workflow.Id, call.Route("name"), value, type, sensitive.IsNull ? null : sensitive.IsTrue)
            ).ToNodeValue()
        );
    }

    private static async Task<IResult> SetCredentialAsync(ApiCall call) =>
        await DoneAsync(Of(call).SetCredentialAsync(call.Route("name"), await call.ReadAsync(["value"], (given, _) => given["value"])));

    private static VariableType? ReadType(NodeValue name, Problems problems)
    {
        string[] names = [.. Enum.GetNames<VariableType>().Select(known => known.ToLowerInvariant())];
        int index = Array.IndexOf(names, name.Text?.ToLowerInvariant());
        if (index < 0 && !name.IsNull)
        {
            problems.Add(
                ProblemKind.InvalidValue,
                name.Offset,
                $"There is no type {Wording.Show(name)}.{problems.Suggest(name.Text!, names, "There are")}"
            );
        }

        return index < 0 ? null : (VariableType)index;
    }
}
