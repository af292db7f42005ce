using System.Text;
using NodeSdk.Checking;

namespace NodeSdk.AspNetCore.Api;

/// <summary>The body of a request to save, validate or import a workflow.</summary>
/// <param name="Text">The graph file.</param>
/// <param name="BasedOn">The revision that the client edited, if it says.</param>
/// <param name="IsActive">Whether the workflow is to be active or a draft, if the client says.</param>
/// <param name="SecretsFrom">The revision whose secrets replace the masks in the text, if the client names one.</param>
internal sealed record SaveRequest(string Text, int? BasedOn = null, bool? IsActive = null, int? SecretsFrom = null)
{
    private static readonly string[] Keys = ["graph", "revision", "status", "secretsFrom"];

    /// <summary>Reads a body that is <c>{ graph, revision?, status?, secretsFrom? }</c>, or only a graph.</summary>
    public static async Task<SaveRequest> ReadAsync(ApiCall call)
    {
        JsonFile body = await call.ReadGraphBodyAsync();
        if (KeyedObject.Find(body.Root, "graph").IsNull)
        {
            return new SaveRequest(Encoding.UTF8.GetString(body.Utf8.Span));
        }

        return ApiCall.ReadObject(body, Keys, (json, _) => Read(json));
    }

    private static SaveRequest Read(KeyedObject json)
    {
        // A graph that is given as a string keeps its comments and layout.
        NodeValue graph = json["graph"];
        return new SaveRequest(
            Text: graph.Text?.TrimStart('\uFEFF') ?? graph.ToJsonString(indented: true),
            BasedOn: json.Integer("revision", min: 0),
            IsActive: json["status"].IsNull ? null : json.Chooses("status", "active", usual: "draft"),
            SecretsFrom: json.Integer("secretsFrom", min: 1)
        );
    }
}
