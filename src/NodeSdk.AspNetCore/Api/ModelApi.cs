using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Models;

namespace NodeSdk.AspNetCore.Api;

internal static class ModelApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/owners", Access.View, "List the model owners, with their rules", ListOwners) { Gives = "OwnerList" },
        new("GET", "/api/owners/schemas/{list}", Access.View, "Get the JSON Schema of contexts, dependencies or template-tokens", GetSchema)
        {
            Gives = "Object",
        },
    ];

    private static IResult ListOwners(ApiCall call) =>
        Responses.List(
            "owners",
            call.Get<HostCatalog>()
                .Nodes.Declarations.OfType<OwnerDeclaration>()
                .OrderBy(owner => owner.Id, StringComparer.Ordinal)
                .Select(Describe)
        );

    /// <summary>One whose rules are wrong must not hide the others.</summary>
    private static NodeValue Describe(OwnerDeclaration declared)
    {
        try
        {
            return declared.Owner.Description;
        }
        catch (WorkflowException e)
        {
            return NodeValue.ParseTrusted(declared.Metadata).With("problem", e.Message);
        }
    }

    private static IResult GetSchema(ApiCall call) =>
        Responses.Json(
            ModelJson.SchemaOf(
                ModelJson.Lists.GetValueOrDefault(call.Route("list"))
                    ?? throw WorkflowException.NotFound("list", call.Route("list"), ModelJson.Lists.Keys)
            )
        );
}
