using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>One build of many families, each with its nodes and graphs, and of the library that they use.</summary>
internal sealed class Batch
{
    public const string LibraryName = "Domain";

    private const string Usings = "global using NodeSdk.Generators.Tests.Types.RandomTypes;";

    private const string InputGraph = """
        {
          "inputs": { "value": true },
          "nodes": [{ "id": "a", "type": "shop:take" }, { "id": "b", "type": "shop:take" }],
          "edges": [{ "from": "inputs.value", "to": "a.value" }, { "from": "inputs.value", "to": "b.value" }],
          "outputs": { "first": "a.result", "second": "b.result" }
        }
        """;

    private readonly Family[] _families;
    private readonly Dictionary<Family, Sample[]> _samples = [];
    private readonly Dictionary<string, string> _graphs = [];
    private readonly Dictionary<(Family Family, string Json), string> _configClasses = [];

    public Batch(Family[] families)
    {
        _families = families;
        MetadataReference[] probe = [MetadataReference.CreateFromFile(typeof(Probe).Assembly.Location)];
        Built library = new TestProject([.. families.Select(family => family.Library.ToText(family.Namespace)), Usings])
        {
            Name = LibraryName,
            Packages = probe,
        }.Build();
        AssertNoErrors(library.Diagnostics);

        var project = new TestProject([.. families.Select(family => family.Own.ToText(family.Namespace) + NodesOf(family)), Usings])
        {
            Libraries = [library],
            Packages = probe,
            HasStandardNodes = true,
        };
        var draft = new Draft(project);
        AssertNoErrors(draft.Diagnostics.Where(one => one.Severity == DiagnosticSeverity.Error));
        foreach (Family family in families)
        {
            _samples[family] = [.. Enumerable.Range(0, Family.ValueCount).Select(choice => draft.SampleOf(family, choice))];
            AddGraphs(family);
        }

        Built = (project with { Files = _graphs }).Build();
        Errors = [.. ErrorsOf(Built.Diagnostics)];
    }

    public Built Built { get; }

    public List<string> Errors { get; }

    /// <summary>Returns the text of a graph with a family's nodes in place of those of <see cref="Journey"/>.</summary>
    public static string For(Family family, string graph) => graph.Replace("shop:", $"shop{family.Seed}:");

    public Diagnostic[] DiagnosticsOf(Family family) => [.. Built.Diagnostics.Concat(Built.Hints).Where(one => OwnerOf(one) == family)];

    public Sample SampleOf(Family family, int choice) => _samples[family][choice];

    /// <summary>Returns the name of the generated class that has this JSON as config.</summary>
    public string ConfigClassOf(Family family, string json) => _configClasses[(family, json)];

    private static string NodesOf(Family family)
    {
        string type = family.Root.Name;
        return $$"""

            public sealed record Box(int Rank, {{type}} Value);

            public static class Travel
            {
                public static int Choice;

                public static {{type}} Create()
                {
                    {{string.Concat(family.Values.Select((value, i) => $"if (Choice == {i}) return {value};\n"))}}
                    throw new InvalidOperationException();
                }

                [NodeProcessor("shop{{family.Seed}}:make", "data")]
                public static ({{type}} Value, IReadOnlyList<{{type}}> Items, IReadOnlyList<Box> Boxes) Make()
                {
                    {{type}} value = Create();
                    return (value, [value], [new Box(1, value)]);
                }

                [NodeProcessor("shop{{family.Seed}}:take", "data")]
                public static string Take({{type}} value) => Probe.Read(value);

                [NodeProcessor("shop{{family.Seed}}:unbox", "data")]
                public static string Unbox(IReadOnlyList<Box> boxes) => Take(boxes[0].Value);
            }
            """;
    }

    private void AddGraphs(Family family)
    {
        Add($"paths{family.Seed}", Journey.PathsGraph);
        Add($"input{family.Seed}", InputGraph);
        Add($"pause{family.Seed}", Journey.PauseGraph);

        // Each value has a graph of its own, since the constructor of a class throws if it refuses any config.
        foreach ((int index, string json) in _samples[family].SelectMany(sample => sample.Configs).Distinct().Index())
        {
            Add($"config{family.Seed}-value{index}", Sample.GraphOf(json));
            _configClasses[(family, json)] = $"Config{family.Seed}Value{index}Graph";
        }

        void Add(string name, string graph) => _graphs[$"/graphs/{name}.graph.json"] = For(family, graph);
    }

    private void AssertNoErrors(IEnumerable<Diagnostic> diagnostics)
    {
        string[] errors = [.. ErrorsOf(diagnostics)];
        Assert.True(errors.Length == 0, string.Join("\n\n", errors));
    }

    /// <summary>Describes the first error of each family. A warning in generated code or in a graph counts as one.</summary>
    private IEnumerable<string> ErrorsOf(IEnumerable<Diagnostic> diagnostics) =>
        from one in diagnostics
        let isInSource = one.Location.GetLineSpan().Path?.StartsWith("File", StringComparison.Ordinal) == true
        where one.Severity == DiagnosticSeverity.Error || !isInSource
        group one by OwnerOf(one) into ofFamily
        let first = ofFamily.First()
        select $"{first}\n{first.Location.SourceTree?.GetText().Lines[first.Location.GetLineSpan().StartLinePosition.Line]}\n{ofFamily.Key}";

    private Family? OwnerOf(Diagnostic diagnostic)
    {
        string file = Path.GetFileName(diagnostic.Location.GetLineSpan().Path) ?? "";
        string number = string.Concat(file.SkipWhile(c => !char.IsDigit(c)).TakeWhile(char.IsDigit));
        return file.StartsWith("File", StringComparison.Ordinal)
            ? _families.ElementAtOrDefault(int.Parse(number, null))
            : _families.FirstOrDefault(family => $"{family.Seed}" == number);
    }
}
