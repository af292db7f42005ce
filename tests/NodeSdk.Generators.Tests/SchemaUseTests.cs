using System.Text.Json.Nodes;
using Json.Schema;
using NodeSdk.AI;
using NodeSdk.CommandLine;

namespace NodeSdk.Generators.Tests;

/// <summary>The reference, the schema of graph files, translation and tools, on the schemas of the less plain types.</summary>
public sealed class SchemaUseTests
{
    private const string Source = """"
        using System.Text.Json;

        [assembly: NodeConverter(typeof(Version), typeof(Shop.Unused<Version>), Schema = """{ "type": "array" }""")]
        [assembly: NodeConverter(typeof(Type), typeof(Shop.Unused<Type>))]
        [assembly: NodeConverter(typeof(Index), typeof(Shop.Unused<Index>), Schema = """{ "properties": { "old": false, "at": true } }""")]
        [assembly: NodeConverter(typeof(Range), typeof(Shop.Unused<Range>), Schema = """{ "enum": ["all"] }""")]

        namespace Shop;

        [JsonDerivedType(typeof(Card), "card")]
        public record Payment(decimal Amount);

        public sealed record Card(decimal Amount, [EditorHint(Help = "On the front.")] string Last4) : Payment(Amount);

        [Flags]
        public enum Access { Read = 1, Write = 2 }

        public sealed record Open(bool Known)
        {
            [JsonExtensionData] public Dictionary<string, JsonElement>? Rest { get; init; }
        }

        public sealed class Unused<T> : JsonConverter<T>
        {
            public override T Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => throw new JsonException();
            public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => throw new JsonException();
        }

        public static class Methods
        {
            [NodeProcessor("shop:all", "data", Pure = true)]
            public static void All(
                Payment? payment,
                Access access,
                IReadOnlyDictionary<Guid, bool> byId,
                IReadOnlyDictionary<DateTime, bool> byTime,
                IReadOnlyDictionary<int, bool> byNumber,
                Open open,
                Version list,
                Type anything,
                Index index,
                Range range) { }
        }
        """";

    private static readonly NodeCatalog Catalog = new TestProject(Source).BuildClean().Catalog;

    [Theory]
    [InlineData("Category: data. Pure.")]
    [InlineData("| payment | Card or Payment or null |")]
    [InlineData("| payment.amount | number | required |")]
    [InlineData("| payment.(Card).$type | \"card\" | required |")]
    [InlineData("| payment.(Card).last4 | string | required |")]
    [InlineData("| access | flags of \"read\", \"write\" | required, connectable, configurable |")]
    [InlineData("| byId | map from uuid to boolean |")]
    [InlineData("| byNumber | map from number to boolean |")]
    [InlineData("| open | object |")]
    [InlineData("| open.(any other name) | any |")]
    [InlineData("| list | array of any |")]
    [InlineData("| anything | any |")]
    [InlineData("| index.at | any |")]
    public async Task The_reference_describes_each_kind_of_schema(string line) => Assert.Contains("\n" + line, await RunAsync("docs"));

    [Fact]
    public async Task The_reference_leaves_out_members_that_are_forbidden_or_already_shown() =>
        Assert.DoesNotMatch(@"index\.old|\(Payment\)|\(Card\)\.amount", await RunAsync("docs"));

    [Theory]
    [InlineData("'payment':{'$type':'card','amount':1,'last4':'{{ inputs.x }}'}", true)]
    [InlineData("'payment':{'amount':1}", true)]
    [InlineData("'payment':null", true)]
    [InlineData("'payment':'{{ inputs.x }}'", true)]
    [InlineData("'payment':{'$type':'card','amount':1}", false)]
    [InlineData("'payment':{'$type':'cash','amount':1}", false)]
    [InlineData("'access':'read, write'", true)]
    [InlineData("'access':'delete'", false)]
    [InlineData("'byNumber':{'1':true}", true)]
    [InlineData("'byNumber':{'one':true}", false)]
    [InlineData("'open':{'known':true,'more':1},'list':[1],'anything':2,'range':'{{ inputs.x }}'", true)]
    [InlineData("'index':{'old':1}", false)]
    public async Task The_schema_of_graph_files_checks_each_kind_of_config(string config, bool isValid)
    {
        JsonSchema schema = JsonSchema.FromText(await RunAsync("schema"));
        NodeValue graph = Samples.Value("{'nodes':[{'id':'a','type':'shop:all','config':{" + config + "}}]}");

        Assert.Equal(isValid, schema.Evaluate(JsonNode.Parse(graph.ToJsonString())).IsValid);
    }

    [Fact]
    public void Translation_reaches_subclasses_and_flags_and_keeps_boolean_schemas()
    {
        NodeCatalog translated = Catalog.Localize((key, _) => key.Replace("shop:all.parameters.", ""));

        NodeValue ports = translated.Single().ParameterSchema["properties"];
        NodeValue card = ports["payment"]["oneOf"][0]["properties"];
        Assert.Equal<NodeValue>(["payment.amount.label", "payment.Card.last4.help"], [card["amount"]["x-label"], card["last4"]["x-help"]]);
        Assert.Equal(Samples.Value("{'const':'card'}"), card["$type"]);
        Assert.Equal("access.options.read", ports["access"]["x-option-labels"]["read"]);
        Assert.Equal(Samples.Value("{'old':false,'at':true}"), ports["index"]["properties"]);
    }

    [Fact]
    public void A_tools_schema_has_only_what_providers_accept()
    {
        string schema = Catalog.Single().AsAIFunction().JsonSchema.GetRawText();

        NodeValue ports = NodeValue.Parse(schema)["properties"];
        Assert.DoesNotMatch("\"(x-|oneOf|discriminator)", schema);
        Assert.Equal("card", ports["payment"]["anyOf"][0]["properties"]["$type"]["const"]);
        Assert.Equal(Samples.Value("{'type':'array','items':{}}"), ports["list"]);
        Assert.Equal(Samples.Value("{'old':{'not':{}},'at':{}}"), ports["index"]["properties"]);
    }

    private static async Task<string> RunAsync(string command)
    {
        using var folder = new TempFolder();
        Assert.Equal(0, await NodeCommandLine.RunAsync([command, "--output", folder["output"]], Catalog));
        return await File.ReadAllTextAsync(folder["output"]);
    }
}
