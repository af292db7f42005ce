using System.Text.Json.Serialization.Metadata;
using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Models;

namespace NodeSdk.AspNetCore.Api;

/// <summary>The routes that describe model owners.</summary>
internal static class ModelApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/owners", Access.View, "List the model owners, with their rules", ListOwners) { ResponseSchema = "OwnerList" },
        new("GET", "/api/owners/schemas/{list}", Access.View, "Get the JSON Schema of contexts, dependencies or template-tokens", GetSchema)
        {
            ResponseSchema = "Object",
        },
    ];

    private static IResult ListOwners(ApiCall call)
    {
        IEnumerable<OwnerDeclaration> owners = call.Nodes.Declarations.OfType<OwnerDeclaration>();
        return Responses.List("owners", owners.OrderBy(owner => owner.Id, StringComparer.Ordinal).Select(Describe));
    }

    /// <summary>Describes an owner. One whose rules are wrong is listed with its problem, so that the others can still be listed.</summary>
    private static NodeValue Describe(OwnerDeclaration declaration)
    {
        try
        {
            return declaration.Owner.Description;
        }
        catch (WorkflowException e)
        {
            return NodeValue.ParseTrusted(declaration.Metadata).With("problem", e.Message);
        }
    }

    private static IResult GetSchema(ApiCall call)
    {
        string name = call.Route("list");
        JsonTypeInfo list = ModelJson.Lists.GetValueOrDefault(name) ?? throw WorkflowException.NotFound("list", name, ModelJson.Lists.Keys);
        return Responses.Json(ModelJson.SchemaOf(list));
    }
}
