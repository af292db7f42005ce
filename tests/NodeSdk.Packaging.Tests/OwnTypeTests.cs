using System.Text.RegularExpressions;

namespace NodeSdk.Packaging.Tests;

/// <summary>A team's own types in a real build: beside other generators, in a project of their own, and under Native AOT.</summary>
[Collection(nameof(PackedFeed))]
public class OwnTypeTests(PackedFeed packed)
{
    private const string Domain = """
        using System.Text.Json.Serialization;

        namespace Domain;

        public sealed class Tab<T>
        {
            [JsonInclude, JsonPropertyName("items")] private List<T> _items = [];
            [JsonConstructor] private Tab(string owner) => Owner = owner;
            public string Owner { get; }
            public static Tab<T> Open(string owner, T item) => new(owner) { _items = [item] };
            public int Add(T item) { _items.Add(item); return _items.Count; }
        }
        """;

    private const string Nodes = """
        using System.Text.Json;
        using System.Text.Json.Serialization;
        using CommunityToolkit.Mvvm.ComponentModel;
        using NodaTime;
        using NodeSdk;
        using Vogen;

        [assembly: NodeConverter(typeof(Instant), typeof(Shop.SecondsConverter), Schema = "{ \"type\": \"integer\" }")]

        namespace Shop;

        public sealed class SecondsConverter : JsonConverter<Instant>
        {
            public override Instant Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
                Instant.FromUnixTimeSeconds((long)JsonSerializer.Deserialize(ref reader, options.GetTypeInfo(typeof(long)))!);

            public override void Write(Utf8JsonWriter writer, Instant value, JsonSerializerOptions options) =>
                writer.WriteNumberValue(value.ToUnixTimeSeconds());
        }

        [ValueObject<int>(conversions: Conversions.None), Instance("Unknown", -1)]
        public readonly partial struct CustomerId
        {
            private static Validation Validate(int value) => value > 0 ? Validation.Ok : Validation.Invalid("It must be positive.");
        }

        [JsonConverter(typeof(Converter))]
        public sealed class Pin(int digits)
        {
            public override string ToString() => $"{digits}";

            private sealed class Converter : JsonConverter<Pin>
            {
                public override Pin Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => new(reader.GetInt32());

                public override void Write(Utf8JsonWriter writer, Pin value, JsonSerializerOptions options) => writer.WriteRawValue($"{value}");
            }
        }

        public sealed partial class Draft : ObservableObject
        {
            [ObservableProperty] private string _title = "";
            [ObservableProperty] private CustomerId _owner = CustomerId.Unknown;
            [ObservableProperty] private Pin _pin = new(7);
        }

        public sealed partial class Note : ObservableObject
        {
            [ObservableProperty] public partial int Age { get; set; }
        }

        [JsonDerivedType(typeof(Card), "card")]
        public abstract record Payment;

        public sealed record Card(string Last4) : Payment;

        public sealed record Order(CustomerId Id, Instant At, Payment Payment, Domain.Tab<int> Tab, FileShare Share);

        public static class Orders
        {
            [NodeProcessor("shop:make", NodeCategory.Data)]
            public static (Order Order, Draft Draft) Make() =>
                (new(CustomerId.From(42), Instant.FromUnixTimeSeconds(60), new Card("4242"), Domain.Tab<int>.Open("Ada", 1), FileShare.Read | FileShare.Delete),
                    new Draft { Title = "Tea" });

            [NodeProcessor("shop:age", NodeCategory.Data)]
            public static int Age(Note note) => note.Age;

            [NodeProcessor("shop:take", NodeCategory.Data)]
            public static string Take(Order order, Draft draft) =>
                $"{order.Id.Value} {order.At.ToUnixTimeSeconds()} {order.Payment} {order.Tab.Add(2)} {order.Share} {draft.Title += "!"} {draft.Owner.Value} {draft.Pin}";
        }
        """;

    private const string Graph = """
        { "nodes": [{ "id": "m", "type": "shop:make" }, { "id": "log", "type": "core:log" }, { "id": "ask", "type": "core:approval" },
            { "id": "a", "type": "shop:take" }, { "id": "b", "type": "shop:take" }, { "id": "c", "type": "shop:take" }],
          "edges": [{ "from": "m.order", "to": "log.value" }, { "from": "log.value", "to": "a.order" }, { "from": "m.order", "to": "b.order" },
            { "from": "m.order", "to": "ask.value" }, { "from": "ask.approved", "to": "c.order" },
            { "from": "m.draft", "to": "a.draft" }, { "from": "m.draft", "to": "b.draft" }, { "from": "m.draft", "to": "c.draft" }],
          "outputs": { "a": "a.result", "b": "b.result", "c": "c.result", "json": "m.order" } }
        """;

    private const string Program = """
        using NodeSdk;
        using NodeSdk.Nodes;

        var catalog = NodeCatalog.Combine(Types.TypesNodeCatalog.Own, new(NodeSdkNodesNodeCatalog.Types.Log, NodeSdkNodesNodeCatalog.Types.Approval));
        using CompiledGraph graph = Graph.Parse(args[0]).Compile(catalog);
        string snapshot = (await graph.RunAsync()).Snapshot!.ToJsonString();
        Console.Write(await graph.ResumeAsync(RunSnapshot.Parse(snapshot).WithAnswer(true)));
        """;

    [NativeAotFact]
    public async Task Private_members_converters_and_generated_types_work_under_native_aot()
    {
        string references =
            $"""{Reference("NodaTime", "Vogen", "CommunityToolkit.Mvvm")}<ProjectReference Include="../Domain/Domain.csproj" />""";
        const string Properties = "<OutputType>Exe</OutputType><PublishAot>true</PublishAot><NoWarn>NODE027</NoWarn>";
        string folder = packed.WriteProject("Types", "NodeSdk.Nodes", Properties, references);
        packed.Folder.Write(
            "Domain/Domain.csproj",
            """<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup></Project>"""
        );
        packed.Folder.Write("Domain/Tab.cs", Domain);
        packed.Folder.Write("Types/Nodes.cs", Nodes);
        packed.Folder.Write("Types/Program.cs", Program);

        (await Shell.RunAsync(folder, "dotnet", "publish", "--output", "out", "-warnaserror")).Succeeded();
        string program = Path.Combine(folder, "out", OperatingSystem.IsWindows() ? "Types.exe" : "Types");
        string result = (await Shell.RunAsync(folder, program, Graph)).Succeeded().Out;

        const string Seen = "42 60 Card { Last4 = 4242 } 2 Read, Delete Tea! -1 7";
        const string Json =
            """{"id":42,"at":60,"payment":{"$type":"card","last4":"4242"},"tab":{"owner":"Ada","items":[1]},"share":"read, delete"}""";
        Assert.Equal(
            $$$"""{"status":"completed","outputs":{"a":"{{{Seen}}}","b":"{{{Seen}}}","c":"{{{Seen}}}","json":{{{Json}}}}}""",
            result
        );
    }

    [Fact]
    public async Task Members_that_only_another_generator_can_see_are_reported()
    {
        string folder = packed.WriteProject("Unseen", "NodeSdk", "<NoWarn>NODE027</NoWarn>", Reference("CommunityToolkit.Mvvm"));
        packed.Folder.Write(
            "Unseen/Nodes.cs",
            """
            using CommunityToolkit.Mvvm.ComponentModel;

            namespace Shop;

            public sealed partial class Draft : ObservableObject
            {
                [ObservableProperty]
                [property: System.Text.Json.Serialization.JsonPropertyName("name")]
                private string _title = "";
            }

            public static class Drafts
            {
                [NodeSdk.NodeProcessor("shop:title", "data")]
                public static string Title(Draft draft) => draft.Title;
            }
            """
        );

        Finished build = await Shell.RunAsync(folder, "dotnet", "build");

        Assert.Contains("error NODE036: The type of the port 'draft' of 'Title'", build.Out);
    }

    /// <summary>Returns references to packages, in the versions that the repository names.</summary>
    private static string Reference(params string[] packages)
    {
        string versions = File.ReadAllText(Repository.PathOf("Directory.Packages.props"));
        return string.Concat(
            packages.Select(package => $"<PackageReference Include={Regex.Match(versions, $"\"{package}\" Version=\".+\"").Value} />")
        );
    }
}
