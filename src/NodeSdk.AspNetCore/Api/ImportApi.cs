using System.Text;
using NodeSdk.Checking;
using NodeSdk.Hosting.Importing;

namespace NodeSdk.AspNetCore.Api;

/// <summary>The route that converts a graph from another tool's format.</summary>
internal static class ImportApi
{
    public static readonly Operation[] Operations =
    [
        new("POST", "/api/workflows/convert", Access.Administer, "Convert another tool's graph, and save nothing", ConvertAsync)
        {
            RequestSchema = "Convert",
            ResponseSchema = "Conversion",
        },
    ];

    private static async Task<IResult> ConvertAsync(ApiCall call)
    {
        JsonFile body = await call.ReadGraphBodyAsync();
        (string source, string? types) = ApiCall.ReadObject(body, ["source", "types"], (json, _) =>
            (json.RequiredString("source", "request").Text!, json.Optional("types", NodeValueKind.String).Text)
        );

        JsonFile sourceFile = Parse(source, "source", call.Limits);
        JsonFile? typesFile = types is null ? null : Parse(types, "types", call.Limits);
        ImportResult result = GraphImport.Convert(sourceFile, typesFile, call.Nodes);

        // A graph that is already in NodeSdk's format keeps its comments and layout.
        string text = result.Format == GraphImport.OwnFormat ? source.TrimStart('\uFEFF') : result.Graph.ToJsonString(indented: true);
        return Responses.Json(
            NodeValue.CreateObject(("format", result.Format), ("text", text), ("losses", ObjectBuilder.Strings(result.Losses)))
        );
    }

    private static JsonFile Parse(string text, string name, GraphLimits limits) =>
        JsonFile.Parse(Encoding.UTF8.GetBytes(text), name, limits);
}
