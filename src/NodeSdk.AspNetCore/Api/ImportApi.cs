using System.Text;
using NodeSdk.Checking;
using NodeSdk.Hosting.Importing;

namespace NodeSdk.AspNetCore.Api;

internal static class ImportApi
{
    public static readonly Operation[] Operations =
    [
        new("POST", "/api/workflows/convert", Access.Administer, "Convert another tool's graph, and save nothing", ConvertAsync)
        {
            Takes = "Convert",
            Gives = "Conversion",
        },
    ];

    private static async Task<IResult> ConvertAsync(ApiCall call)
    {
        (string source, string? types) = ApiCall.Read(await call.ReadGraphAsync(), ["source", "types"], (given, _) =>
            (given.RequiredString("source", "request").Text!, given.Optional("types", NodeValueKind.String).Text)
        );
        JsonFile Parse(string text, string name) =>
            JsonFile.Parse(Encoding.UTF8.GetBytes(text), name, call.Get<NodeSdkOptions>().Graphs.Limits);
        ImportResult result = GraphImport.Convert(
            Parse(source, "source"),
            types is null ? null : Parse(types, "types"),
            call.Get<HostCatalog>().Nodes
        );

        // A graph that is NodeSdk's already keeps its comments and layout.
        string graph = result.Format == GraphImport.OwnFormat ? source.TrimStart('\uFEFF') : result.Graph.ToJsonString(indented: true);
        return Responses.Json(
            NodeValue.CreateObject(("format", result.Format), ("text", graph), ("losses", ObjectBuilder.Strings(result.Losses)))
        );
    }
}
