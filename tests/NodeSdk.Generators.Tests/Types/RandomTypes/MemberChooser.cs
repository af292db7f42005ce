namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>Chooses members with their types and attributes, in the combinations that System.Text.Json accepts.</summary>
internal sealed class MemberChooser(ShapeChooser chooser, int depth, bool inStruct)
{
    private Family Family => chooser.Family;

    private BuiltInShapes BuiltIn => chooser.BuiltIn;

    public RandomMember Any()
    {
        RandomMember member = Family.Next(0, 29) switch
        {
            0 => Family.Use(Feature.UnsettableMember, WithAnyDefault(Of(chooser.Any(depth), Storage.PrivateSetter))),
            1 => Family.Use(Feature.HiddenField, new RandomMember(Family.NewName("Hidden"), chooser.Any(depth), Storage.HiddenField)),
            2 or 3 or 4 when !inStruct => GetOnlyCollection(),
            5 or 6 or 7 => WithConverter(),
            8 or 9 or 10 => WithNumberHandling(),
            11 or 12 or 13 => Of(BuiltIn.Int) with { Default = inStruct ? null : Family.Pick("0", "5") },
            _ => WithAnyDefault(Of(chooser.Any(depth))),
        };
        if (member.Storage is Storage.PrivateSetter or Storage.HiddenField)
        {
            return member;
        }

        if (Family.OneIn(6))
        {
            member = Family.Use(Feature.Renamed, With(member, $"JsonPropertyName(\"{Family.NewName("Other name ")}\")"));
        }

        if (member.Storage is not (Storage.Argument or Storage.GetOnlyCollection) && Family.OneIn(8))
        {
            return Family.Use(Feature.JsonRequired, With(member, "JsonRequired"));
        }

        return member.Storage != Storage.GetOnlyCollection && Family.OneIn(3) ? WithIgnoreCondition(member) : member;
    }

    public RandomMember Of(Shape shape) =>
        Of(
            shape,
            Family.Next(0, 11) switch
            {
                0 or 1 => Storage.Init,
                2 => Family.Use(Feature.Required, Storage.Required),
                3 or 4 => Family.Use(Feature.Setter, Storage.Setter),
                5 => Family.Use(Feature.PublicField, Storage.Field),
                6 => Family.Use(Feature.IncludedSetter, Storage.IncludedSetter),
                7 => Family.Use(Feature.IncludedField, Storage.IncludedField),
                _ => Storage.Argument,
            }
        );

    public RandomMember ExtensionData()
    {
        (string type, string value) = Family.Pick(
            ("Dictionary<string, JsonElement>", "JsonElement"),
            ("Dictionary<string, object>", "JsonElement"),
            ("JsonObject", "JsonNode")
        );
        string Entry(string key) => $"[\"{key}\"] = JsonSerializer.Deserialize<{value}>(\"{Family.Pick("2", "[true]", "{}")}\")";
        string Make() => $"new {type} {{ {string.Join(", ", Family.Pick<string[]>([], ["more"], ["More", "x y"]).Select(Entry))} }}";

        RandomMember member = Of(BuiltIn.Nullable(new Shape(type, Make)), Family.Pick(Storage.Init, Storage.Setter));
        return Family.Use(Feature.ExtensionData, With(member, "JsonExtensionData"));
    }

    private static RandomMember With(RandomMember member, string attribute) =>
        member with
        {
            Attributes = [.. member.Attributes, attribute],
        };

    private RandomMember Of(Shape shape, Storage storage) => new(Family.NewName("Member"), shape, storage);

    private RandomMember WithAnyDefault(RandomMember member) =>
        inStruct || member.Storage is Storage.Argument or Storage.Required || !Family.OneIn(4)
            ? member
            : member with
            {
                Default = member.Shape.Make(),
            };

    private RandomMember GetOnlyCollection()
    {
        Shape item = chooser.Any(Math.Max(0, depth - 1));
        Shape shape = Family.OneIn(3)
            ? BuiltIn.Dictionary(chooser.Key(), item, "Dictionary")
            : BuiltIn.Collection(item, Family.Pick("List<#>", "IList<#>", "ICollection<#>", "Collection<#>"));
        return Family.Use(Feature.GetOnlyCollection, Of(shape, Storage.GetOnlyCollection) with { Default = shape.Make() });
    }

    private RandomMember WithConverter()
    {
        string name = Family.NewName("Id");
        bool isPlain = Family.OneIn(2);
        Shape shape = new ValueShapes(chooser).Wrapper(name, "", isPlain);
        RandomMember member = With(Of(Family.OneIn(3) ? BuiltIn.Nullable(shape) : shape), $"JsonConverter(typeof({name}Converter))");
        return Family.OneIn(2)
            ? Family.Use(Feature.MemberConverterOptIn, With(member, "NodeConverter"))
            : Family.Use(isPlain ? Feature.UnappliedConverter : Feature.MemberConverter, member);
    }

    private RandomMember WithNumberHandling()
    {
        string handling = Family.Pick("AllowReadingFromString", "WriteAsString", "AllowNamedFloatingPointLiterals", "Strict");
        Shape shape = handling == "AllowNamedFloatingPointLiterals" ? BuiltIn.NamedNumber() : BuiltIn.Number();
        shape = Family.OneIn(3) ? BuiltIn.Nullable(shape) : shape;
        shape = Family.OneIn(3) ? BuiltIn.List(shape) : shape;
        return Family.Use(Feature.NumberHandling, With(Of(shape), $"JsonNumberHandling(JsonNumberHandling.{handling})"));
    }

    private RandomMember WithIgnoreCondition(RandomMember member)
    {
        bool canBeNull = member.Shape.IsNullable || !member.Shape.IsValueType;
        bool canBeAbsent = member.Storage != Storage.Required && (member.Shape.IsNullable || member.Default is not null);
        (Feature feature, string condition) = Family.Next(0, 6) switch
        {
            0 or 1 when canBeAbsent => Family.Pick((Feature.IgnoreAlways, "Always"), (Feature.IgnoreWhenWriting, "WhenWriting")),
            2 when canBeAbsent => (Feature.IgnoreWhenReading, "WhenReading"),
            3 or 4 when canBeNull => (Feature.IgnoreWhenWritingNull, "WhenWritingNull"),
            5 => (Feature.IgnoreNever, "Never"),
            _ => (Feature.IgnoreWhenWritingDefault, "WhenWritingDefault"),
        };
        member = With(member, $"JsonIgnore(Condition = JsonIgnoreCondition.{condition})");
        return Family.Use(
            feature,
            member.Default is null or "0" or "0L" or "0UL" or "0d" or "0f" or "0m" or "false"
            || member.Default.StartsWith("default(", StringComparison.Ordinal)
                ? member
                : With(member, "HasOtherDefault")
        );
    }
}
