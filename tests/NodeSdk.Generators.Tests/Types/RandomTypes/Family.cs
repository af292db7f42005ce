namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>The type of one port, and all that is declared for it. Everything follows from the seed.</summary>
internal sealed class Family
{
    public const int ValueCount = 3;

    private readonly Random _random;
    private int _names;

    public Family(int seed)
    {
        Seed = seed;
        _random = new Random(seed);
        Root = new ShapeChooser(this, inLibrary: false).Any(depth: 3);
        Values = [.. Enumerable.Range(0, ValueCount).Select(_ => Root.Make())];
    }

    public int Seed { get; }

    public Shape Root { get; }

    public string[] Values { get; }

    public HashSet<Feature> Features { get; } = [];

    public SourceFile Own { get; } = new();

    public SourceFile Library { get; } = new();

    /// <summary>Whether it has state that JSON cannot restore.</summary>
    public bool IsLossy =>
        Features.Overlaps([Feature.UnsettableMember, Feature.HiddenField, Feature.UnnamedSubclass, Feature.UnnamedDerivedType]);

    /// <summary>The namespace of its types, in the project and in the library.</summary>
    public string Namespace => $"Family{Seed}";

    public string NewName(string prefix) => prefix + ++_names;

    public int Next(int min, int max) => _random.Next(min, max + 1);

    public bool OneIn(int count) => _random.Next(count) == 0;

    public T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    /// <summary>Records that a feature is used, and returns what was made for it.</summary>
    public T Use<T>(Feature feature, T result)
    {
        Features.Add(feature);
        return result;
    }

    public override string ToString() =>
        $"Seed {Seed}, type {Root.Name}\n// In the library:\n{Library.ToText(Namespace)}\n// In the project:\n{Own.ToText(Namespace)}";

    internal sealed class SourceFile
    {
        public List<string> AssemblyAttributes { get; } = [];

        public List<string> Declarations { get; } = [];

        public string ToText(string space) =>
            string.Join(
                '\n',
                [
                    "using System.Collections.Frozen; using System.Collections.ObjectModel;",
                    "using System.Text.Json; using System.Text.Json.Nodes;",
                    .. AssemblyAttributes,
                    $"namespace {space};",
                    .. Declarations,
                ]
            );
    }
}
