namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>Chooses a type at random, and declares what it needs in the project or in its library.</summary>
internal sealed class ShapeChooser(Family family, bool inLibrary)
{
    public Family Family => family;

    public BuiltInShapes BuiltIn { get; } = new(family);

    public Family.SourceFile File => inLibrary ? family.Library : family.Own;

    /// <summary>Returns a type within which other types are nested at most this deep.</summary>
    public Shape Any(int depth)
    {
        if (!inLibrary && family.OneIn(8))
        {
            var library = new ShapeChooser(family, inLibrary: true);
            return depth > 0 && family.OneIn(5) ? new ObjectShapes(library, depth - 1).Inheriting(subclasses: this) : library.Any(depth);
        }

        bool isLeaf = depth == 0 || family.Next(0, 3) >= depth + 1;
        Shape shape = isLeaf ? Leaf() : Composite(depth - 1);
        return family.OneIn(5) ? BuiltIn.Nullable(shape) : shape;
    }

    public Shape Key() =>
        family.Next(0, 7) switch
        {
            0 => BuiltIn.Number(),
            1 => BuiltIn.Key(),
            2 => new ValueShapes(this).Enum(),
            3 => new ValueShapes(this).Parsable() with { AsKey = Feature.ParsableKey },
            4 or 5 => new ValueShapes(this).ConvertedKey() with { AsKey = Feature.ConvertedKey },
            _ => BuiltIn.Text,
        };

    public void Declare(string declaration)
    {
        File.Declarations.Add(declaration);
        if (inLibrary)
        {
            family.Features.Add(Feature.Library);
        }
    }

    private Shape Leaf() =>
        family.Next(0, 9) switch
        {
            0 or 1 => new ValueShapes(this).Enum(),
            2 or 3 => new ValueShapes(this).Converted(),
            4 => new ValueShapes(this).Parsable(),
            5 => BuiltIn.Json(),
            _ => BuiltIn.Scalar(),
        };

    private Shape Composite(int depth) =>
        family.Next(0, 13) switch
        {
            0 or 1 => BuiltIn.List(Any(depth)),
            2 => BuiltIn.Set(Key()),
            3 => BuiltIn.Dictionary(
                Key(),
                Any(depth),
                family.Pick("IReadOnlyDictionary", "Dictionary", "IDictionary", "ImmutableDictionary", "FrozenDictionary")
            ),
            4 => BuiltIn.Tuple([.. Enumerable.Range(0, family.Next(2, 3)).Select(_ => Any(depth))]),
            5 or 6 => new ObjectShapes(this, depth).Polymorphic(),
            7 or 8 => new ObjectShapes(this, depth).Inheriting(subclasses: this),
            _ => new ObjectShapes(this, depth).Single(),
        };
}
