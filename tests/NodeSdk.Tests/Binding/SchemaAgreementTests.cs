using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using CsCheck;
using Json.Schema;
using Json.Schema.Generation;

namespace NodeSdk.Tests.Binding;

/// <summary>
/// Compares the binder with JsonSchema.Net. That library counts graphemes rather than code points, reads patterns as .NET does,
/// and holds numbers in a decimal, so the values here have no combining marks, no final line breaks and no huge numbers.
/// </summary>
public class SchemaAgreementTests
{
    private static readonly Gen<NodeValue> Scalar = Gen.OneOf<NodeValue>(
        Gen.OneOf<NodeValue>(NodeValue.Null, true, false),
        Gen.Int[-2, 11].Select(n => (NodeValue)n),
        Gen.Int[-15, 35].Select(n => (NodeValue)(n / 10m)),
        Gen.Select(Gen.OneOf(7, 8, 15, 16, 31, 32, 63, 64), Gen.Int[-1, 1], Gen.Bool)
            .Select((bits, near, negative) => (NodeValue)(((decimal)(UInt128.One << bits) + near) * (negative ? -1 : 1))),
        Gen.OneOf<NodeValue>(
            "",
            "a",
            "b",
            "aa",
            "ab",
            "aaaa",
            "ABC",
            "ABCD",
            "5",
            "small",
            "Small",
            "extraLarge",
            "AAA=",
            "AA=A",
            "00:00:05",
            "1.02:03:04.5",
            "24:00:00",
            "-00:01:00"
        )
    );

    private static readonly Gen<NodeValue> AnyValue = Gen.Recursive<NodeValue>(
        (depth, inner) => depth > 3 ? Scalar : Gen.Frequency<NodeValue>((3, Scalar), (2, ArrayOf(inner)), (2, ObjectOf(inner)))
    );

    /// <summary>Formats are only annotations to that library here. PortTypeTests covers these ports.</summary>
    private static readonly string[] NotCompared = ["id", "link", "moment", "instant", "day", "clock", "u128", "i128"];

    [Fact]
    public void Every_emitted_schema_is_valid_2020_12() =>
        Assert.All(TestNodes.All.SelectMany(node => new[] { node.ParameterSchema, node.OutputSchema }), schema =>
            Assert.True(MetaSchemas.Draft202012.Evaluate(JsonNode.Parse(schema.ToJsonString())).IsValid, schema.ToJsonString())
        );

    [Fact]
    public async Task The_binder_and_the_schema_accept_the_same_values()
    {
        JsonSchema schema = JsonSchema.FromText(EveryTypeGraph.Node.ParameterSchema.ToJsonString());
        string[] ports = [.. EveryTypeGraph.Node.Parameters.Select(port => port.Name).Except(NotCompared)];
        ConcurrentDictionary<(string Port, bool IsValid), bool> seen = [];
        var random = new PCG(1, 20261220);
        IEnumerable<NodeValue> generated = Enumerable.Range(0, 400).Select(_ => AnyValue.Generate(random, null, out CsCheck.Size _));
        foreach (NodeValue value in generated.Concat(Examples).Distinct())
        {
            foreach (string port in ports)
            {
                bool isValid = schema.Evaluate(JsonNode.Parse(NodeValue.CreateObject((port, value)).ToJsonString())).IsValid;
                RunResult result = await EveryTypeGraph.RunAsync(port, value);
                Assert.True(
                    isValid ? result.Status == RunStatus.Completed : result.Error?.Code == "VALIDATION_ERROR",
                    $"{port} = {value}: the schema says {isValid}, the binder {result}"
                );
                seen[(port, isValid)] = true;
            }
        }

        // Otherwise the values would be too tame to show anything. Two ports take everything.
        Assert.Equal(
            [("element", false), ("any", false)],
            ports.SelectMany(port => new[] { (port, true), (port, false) }).Where(verdict => !seen.ContainsKey(verdict))
        );
    }

    [Theory]
    [InlineData("{'name':'ab','count':3,'tags':['x','y'],'size':'small'}", true, true)]
    [InlineData("{'name':'a','count':3}", false, false)]
    [InlineData("{'name':'b1','count':3}", false, false)]
    [InlineData("{'name':'ab','count':10}", false, false)]
    [InlineData("{'name':'ab','count':1.5}", false, false)]
    [InlineData("{'name':'ab','count':3,'tags':['x','x']}", false, false)]
    [InlineData("{'name':'ab','count':3,'size':'huge'}", false, false)]
    [InlineData("{'name':'ab','count':3,'unknown':1}", true, true)]
    [InlineData("{'count':3}", false, false)]
    [InlineData("{'name':'ab'}", true, false)] // Intended: a non-nullable member with no default is required.
    [InlineData("{'name':'ab','count':-3000000000}", true, false)] // Intended: the range of the C# type is part of the schema.
    [InlineData("{'name':'ab','count':3,'tags':null}", true, true)]
    public void A_plain_record_gets_the_verdicts_of_JsonSchema_Net_Generation(string value, bool theirs, bool ours)
    {
        JsonSchema generated = new JsonSchemaBuilder()
            .FromType<Plain>(new SchemaGeneratorConfiguration { PropertyNameResolver = PropertyNameResolvers.CamelCase })
            .Build();
        JsonSchema own = JsonSchema.FromText(TestNodes.Own.Find("test:plain")!.ParameterSchema.ToJsonString());

        // Intended: enum names are camelCase.
        bool theirVerdict = generated.Evaluate(JsonNode.Parse(Value(value.Replace("small", "Small")).ToJsonString())).IsValid;
        bool ourVerdict = own.Evaluate(JsonNode.Parse(Value(value).ToJsonString())).IsValid;
        Assert.Equal((theirs, ours), (theirVerdict, ourVerdict));
    }

    private static IEnumerable<NodeValue> Examples
    {
        get
        {
            const string Json = """
                [
                  5, 'a', 'aa', 'AAA=', '00:00:05', [1], ['small'],
                  {'a':{'sku':'ABC'}},
                  {'lines':[{'sku':'ABC','quantity':99,'size':null}],'note':'ab'},
                  {'lines':[{'sku':'ABC','quantity':100}]},
                  {'value':1,'children':[{'value':9,'name':null}]},
                  {'value':1,'children':[{'value':10}]},
                  {'value':1,'children':[null]}
                ]
                """;
            return Value(Json).GetArray();
        }
    }

    private static Gen<NodeValue> ArrayOf(Gen<NodeValue> item) => item.Array[0, 3].Select(items => NodeValue.CreateArray(items));

    private static Gen<NodeValue> ObjectOf(Gen<NodeValue> value)
    {
        Gen<string> name = Gen.OneOf<string>("value", "children", "name", "lines", "note", "sku", "quantity", "size");
        return Gen.Select(name, value).Array[0, 3].Select(members => NodeValue.CreateObject(members.DistinctBy(member => member.Item1)));
    }
}

public sealed record Plain
{
    [Connectable, Required, MinLength(2), Pattern("^a")]
    public string Name { get; init; } = null!;

    [Connectable, ExclusiveMaximum(10)]
    public int Count { get; init; }

    [Connectable, UniqueItems(true)]
    public IReadOnlyList<string>? Tags { get; init; }

    [Connectable]
    public Nodes.Size Size { get; init; } = Nodes.Size.Small;
}

[NodeProcessor("test:plain", NodeCategory.Data)]
public sealed class PlainEcho : INode<Plain, Plain>
{
    public NodeResult<Plain> Process(Plain p, NodeContext context) => p;
}
