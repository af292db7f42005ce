using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using BenchmarkDotNet.Attributes;
using Json.Schema;
using NodeSdk;

namespace Benchmarks;

/// <summary>
/// Measures checking ten values against their constraints and getting them into a record. Both sides start from values that are
/// already parsed. NodeSdk's side is a whole run of a graph of one node, with all ten wired from inputs, so none is a constant.
/// </summary>
public class Binding
{
    private const string Values = """
        { "id": 42, "count": 7, "price": 19.99, "weight": 1.5, "isGift": true, "name": "Teapot", "code": "ABC-12", "speed": "express",
          "tracking": "0f8fad5b-d9cb-469f-a165-70867728950e", "note": null }
        """;

    private static readonly NodeDescriptor Node = BenchmarkNodes.Own.Find("bench:ship")!;

    private readonly JsonSchema _schema = JsonSchema.FromText(Node.ParameterSchema.ToJsonString());
    private readonly JsonNode _tree = JsonNode.Parse(Values)!;
    private readonly JsonElement _element = JsonElement.Parse(Values);
    private GraphRunner _runner = null!;

    [GlobalSetup]
    public async Task CheckThatBothAgreeAsync()
    {
        _runner = Graph.Parse(CreateGraphText()).Compile(BenchmarkNodes.Own).CreateRunner();
        foreach ((string name, NodeValue value) in NodeValue.Parse(Values).GetMembers())
        {
            _runner.SetInput(name, value);
        }

        if (await NodeSdkBinder() != SchemaThenDeserialize())
        {
            throw new InvalidOperationException("The two bound different values.");
        }
    }

    [Benchmark(Baseline = true)]
    public async ValueTask<long> NodeSdkBinder()
    {
        await _runner.RunAsync();
        return _runner.Outputs.GetLong("value");
    }

    [Benchmark]
    public long SchemaThenDeserialize() =>
        _schema.Evaluate(_tree).IsValid ? _element.Deserialize(ShipmentJson.Default.Shipment).Digest() : 0;

    /// <summary>Writes a graph of the one node, with an input and an edge for each of its parameters.</summary>
    private static string CreateGraphText()
    {
        IEnumerable<string> names = Node.Parameters.Select(port => port.Name);
        string inputs = string.Join(",", names.Select(name => $"\"{name}\": true"));
        string edges = string.Join(",", names.Select(name => $$"""{ "from": "inputs.{{name}}", "to": "n.{{name}}" }"""));
        return $$"""
            { "inputs": { {{inputs}} }, "nodes": [{ "id": "n", "type": "bench:ship" }],
              "edges": [{{edges}}], "outputs": { "value": "n.value" } }
            """;
    }
}

public enum Speed
{
    [JsonStringEnumMemberName("standard")]
    Standard,

    [JsonStringEnumMemberName("express")]
    Express,
}

public readonly record struct Shipment(
    [Connectable, Range(1, long.MaxValue)] long Id,
    [Connectable, Range(1, 99)] int Count,
    [Connectable, Range(0, 10_000)] decimal Price,
    [Connectable, Range(0.1, 30)] double Weight,
    [Connectable] bool IsGift,
    [Connectable, MinLength(2), MaxLength(40)] string Name,
    [Connectable, RegularExpression("[A-Z]{3}-[0-9]+")] string Code,
    [Connectable] Speed Speed,
    [Connectable] Guid Tracking,
    [Connectable, MaxLength(200)] string? Note
)
{
    public long Digest() =>
        HashCode.Combine(HashCode.Combine(Id, Count, Price, Weight, IsGift), Name.Length, Code.Length, Speed, Tracking, Note);
}

[NodeProcessor("bench:ship", NodeCategory.Processing)]
public sealed class ShipNode : INode<Shipment, Work.Number>
{
    public NodeResult<Work.Number> Process(Shipment p, NodeContext context) => new Work.Number(p.Digest());
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true)]
[JsonSerializable(typeof(Shipment))]
internal sealed partial class ShipmentJson : JsonSerializerContext;
