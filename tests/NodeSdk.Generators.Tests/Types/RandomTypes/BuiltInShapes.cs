namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>Chooses among the types of .NET.</summary>
internal sealed class BuiltInShapes(Family family)
{
    public Shape Int => Of("int", "0", "5", "-7", "int.MaxValue");

    public Shape Text => Of("string", "\"\"", "\"tea\"", "\"Zoë \\\"<1>\\\"\\n\"", "\"12\"") with { IsValueType = false };

    public Shape Number() =>
        family.Pick(
            Int,
            Of("long", "0L", "9007199254740993L", "long.MinValue"),
            Of("ulong", "0UL", "ulong.MaxValue"),
            Of("short", "(short)0", "short.MinValue"),
            Of("double", "0d", "0.1", "-2.5e-9", "1e21", "3d"),
            Of("float", "0f", "0.1f", "-16777216f"),
            Of("decimal", "0m", "99.50m", "-0.0000000000000000000000000001m", "decimal.MaxValue")
        );

    public Shape Scalar() =>
        family.Next(0, 3) switch
        {
            0 => Text,
            1 => family.Pick(
                Key(),
                Of("DateTime", "default(DateTime)", "new DateTime(638000000001234567, DateTimeKind.Utc)", "new DateTime(2027, 3, 1)"),
                Of("DateTimeOffset", "default(DateTimeOffset)", "new DateTimeOffset(638000000001230000, TimeSpan.FromHours(-3.5))"),
                Of("TimeOnly", "default(TimeOnly)", "new TimeOnly(23, 59, 1, 5)"),
                Of("byte[]", "new byte[0]", "new byte[] { 1, 255 }") with
                {
                    IsValueType = false,
                },
                Of("Uri", "new Uri(\"https://example.com/a?b=1\")") with
                {
                    IsValueType = false,
                }
            ),
            _ => Number(),
        };

    /// <summary>Returns a type, other than a string or a number, that can be the key of a dictionary.</summary>
    public Shape Key() =>
        family.Pick(
            Of("bool", "false", "true"),
            Of("char", "'a'", "'7'", "'é'"),
            Of("Guid", "Guid.Empty", "new Guid(\"0f8fad5b-d9cb-469f-a165-70867728950e\")"),
            Of("DateOnly", "default(DateOnly)", "new DateOnly(2027, 3, 1)"),
            Of("TimeSpan", "TimeSpan.Zero", "new TimeSpan(-1234567890123)")
        );

    public Shape NamedNumber() => family.Use(Feature.NamedNumbers, Of("double", "double.NaN", "double.NegativeInfinity", "1.5"));

    public Shape Json()
    {
        string[] objects = ["{}", "{ \"a\": [1, null], \"B\": { \"$type\": \"x\" } }"];
        string[] arrays = ["[]", "[1.5, { \"a\": null }]"];
        string[] values = ["true", "\"a\"", "12"];
        string[] all = [.. objects, .. arrays, .. values];
        (string name, string[] texts) = family.Pick(
            ("JsonNode", all),
            ("JsonElement", all),
            ("JsonObject", objects),
            ("JsonArray", arrays),
            ("JsonValue", values)
        );
        family.Features.Add(Feature.JsonNode);
        return new(name, () => $"JsonSerializer.Deserialize<{name}>(\"\"\" {family.Pick(texts)} \"\"\")!")
        {
            IsValueType = name == "JsonElement",
        };
    }

    public Shape Nullable(Shape shape)
    {
        if (shape.IsNullable)
        {
            return shape;
        }

        string name = shape.Name + "?";
        return family.Use(
            Feature.Nullable,
            shape with
            {
                Name = name,
                Make = () => $"({name})({(family.OneIn(3) ? "null" : shape.Make())})",
            }
        );
    }

    public Shape List(Shape item) =>
        family.Use(
            Feature.List,
            Collection(
                item,
                family.Pick(
                    "IReadOnlyList<#>",
                    "IReadOnlyList<#>",
                    "List<#>",
                    "IList<#>",
                    "IEnumerable<#>",
                    "IReadOnlyCollection<#>",
                    "ImmutableArray<#>",
                    "ImmutableList<#>",
                    "Collection<#>",
                    "#[]"
                )
            )
        );

    public Shape Set(Shape item)
    {
        // An immutable set is ordered by hash codes, which differ between the objects of the oracle and those of a run.
        string immutable = item.IsValueType || item.Name == "string" ? "ImmutableHashSet<#>" : "HashSet<#>";
        return family.Use(Feature.Set, Collection(item, family.Pick("HashSet<#>", "ISet<#>", immutable)));
    }

    /// <summary>Returns a collection whose name is the pattern, with the item's type in place of <c>#</c>.</summary>
    public Shape Collection(Shape item, string pattern)
    {
        string name = pattern.Replace("#", item.Name);
        string cast = pattern == "ISet<#>" ? $"(HashSet<{item.Name}>)" : "";
        return new(name, () => $"Probe.As<{name}>({cast}[{string.Join(", ", Several(item.Make))}])")
        {
            IsValueType = pattern.StartsWith("ImmutableArray", StringComparison.Ordinal),
        };
    }

    public Shape Dictionary(Shape key, Shape item, string kind)
    {
        string arguments = $"<{key.Name}, {item.Name}>";
        bool ignoresCase = key.Name == "string" && family.Seed % 3 != 0;
        string comparer = ignoresCase ? "(StringComparer.OrdinalIgnoreCase)" : "()";
        string conversion = kind is "ImmutableDictionary" or "FrozenDictionary" ? $".To{kind}{comparer}" : "";
        string Entries() => string.Join(", ", Several(() => $"[{key.Make()}] = {item.Make()}"));

        family.Features.Add(key.Name == "string" ? Feature.Dictionary : key.AsKey);
        if (ignoresCase)
        {
            family.Features.Add(Feature.CaseInsensitiveDictionary);
        }

        return new(kind + arguments, () =>
            $"Probe.As<{kind}{arguments}>(new Dictionary{arguments}{comparer} {{ {Entries()} }}{conversion})"
        );
    }

    public Shape Tuple(Shape[] elements)
    {
        string[] names = [.. elements.Select((_, i) => $"Part{i + 1}")];
        string name = $"({string.Join(", ", elements.Zip(names, (element, label) => $"{element.Name} {label}"))})";
        family.Features.Add(Feature.Tuple);
        return new(name, () => $"Probe.As<{name}>(({string.Join(", ", elements.Select(element => element.Make()))}))")
        {
            IsValueType = true,
        };
    }

    private string[] Several(Func<string> make) => [.. Enumerable.Range(0, family.Pick(0, 1, 1, 2, 2)).Select(_ => make())];

    private Shape Of(string name, params string[] values) => new(name, () => family.Pick(values)) { IsValueType = true };
}
