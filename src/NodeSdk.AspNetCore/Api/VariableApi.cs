using NodeSdk.Checking;

namespace NodeSdk.AspNetCore.Api;

/// <summary>The routes for a workflow's variables, and for the credentials that all workflows share.</summary>
internal static class VariableApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/workflows/{id}/variables", Access.View, "List a workflow's variables, with the sensitive ones masked", List)
        {
            ResponseSchema = "VariableList",
        },
        new("GET", VariablePath, Access.View, "Get a variable", Get) { ResponseSchema = "Variable" },
        new("PUT", VariablePath, Access.Administer, "Set a variable", SetAsync) { RequestSchema = "Variable", ResponseSchema = "Variable" },
        new("DELETE", VariablePath, Access.Administer, "Delete a variable", DeleteAsync),
        new("GET", "/api/credentials", Access.View, "List the names of the credentials", ListCredentials)
        {
            ResponseSchema = "CredentialList",
        },
        new("PUT", CredentialPath, Access.Administer, "Store a credential", SetCredentialAsync) { RequestSchema = "Credential" },
        new("DELETE", CredentialPath, Access.Administer, "Delete a credential", DeleteCredentialAsync),
    ];

    private const string VariablePath = "/api/workflows/{id}/variables/{name}";
    private const string CredentialPath = "/api/credentials/{name}";

    private static IResult List(ApiCall call)
    {
        IEnumerable<Variable> variables = call.Service<VariableStore>().Of(call.Workflow.Id).All;
        return Responses.List("variables", variables.Select(variable => variable.ToNodeValue()));
    }

    private static IResult Get(ApiCall call)
    {
        string name = call.Route("name");
        Variable variable = call.Service<WorkflowVariables>().Get(call.Workflow.Id, name)
            ?? throw WorkflowException.NotFound("variable", name);
        return Responses.Json(variable.ToNodeValue());
    }

    private static async Task<IResult> SetAsync(ApiCall call)
    {
        SetRequest request = await call.ReadBodyAsync(["name", "value", "type", "sensitive"], ReadSetRequest);
        WorkflowVariables variables = call.Service<WorkflowVariables>();
        string workflowId = call.Workflow.Id;
        string name = call.Route("name");
        if (request.Value.Text == "***" && variables.Get(workflowId, name) is { IsSensitive: true })
        {
            throw new BadHttpRequestException("The value is the mask ***, which would replace the secret. Give the real value.");
        }

        Variable variable = await variables.SetAsync(workflowId, name, request.Value, request.Type, request.IsSensitive);
        return Responses.Json(variable.ToNodeValue());
    }

    private static async Task<IResult> DeleteAsync(ApiCall call)
    {
        await call.Service<WorkflowVariables>().DeleteAsync(call.Workflow.Id, call.Route("name"));
        return Results.NoContent();
    }

    private static IResult ListCredentials(ApiCall call)
    {
        IEnumerable<Variable> credentials = call.Service<VariableStore>().Of(VariableStore.Credentials).All;
        return Responses.List("credentials", credentials.Select(credential => NodeValue.CreateObject(("name", credential.Name))));
    }

    private static async Task<IResult> SetCredentialAsync(ApiCall call)
    {
        NodeValue value = await call.ReadBodyAsync(["value"], (json, _) => json["value"]);
        await call.Service<WorkflowVariables>().SetCredentialAsync(call.Route("name"), value);
        return Results.NoContent();
    }

    private static async Task<IResult> DeleteCredentialAsync(ApiCall call)
    {
        await call.Service<WorkflowVariables>().DeleteCredentialAsync(call.Route("name"));
        return Results.NoContent();
    }

    private static SetRequest ReadSetRequest(KeyedObject json, Problems problems)
    {
        VariableType? type = ReadType(json.Optional("type", NodeValueKind.String), problems);
        NodeValue sensitive = json.Optional("sensitive", NodeValueKind.Boolean);
        return new SetRequest(json["value"], type, sensitive.IsNull ? null : sensitive.IsTrue);
    }

    private static VariableType? ReadType(NodeValue name, Problems problems)
    {
        if (name.Text is not { } text)
        {
            return null;
        }

        string[] names = [.. Enum.GetNames<VariableType>().Select(known => known.ToLowerInvariant())];
        int index = Array.IndexOf(names, text.ToLowerInvariant());
        if (index < 0)
        {
            string suggestion = problems.Suggest(text, names, "There are");
            problems.Add(ProblemKind.InvalidValue, name.Offset, $"There is no type {Wording.Show(name)}.{suggestion}");
            return null;
        }

        return (VariableType)index;
    }

    /// <summary>The body of a request to set a variable.</summary>
    private sealed record SetRequest(NodeValue Value, VariableType? Type, bool? IsSensitive);
}
