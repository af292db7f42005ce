namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>Declares types that are one JSON value: enums, types with a converter and types that parse themselves.</summary>
internal sealed class ValueShapes(ShapeChooser chooser)
{
    private Family Family => chooser.Family;

    public Shape Enum()
    {
        string name = Family.NewName("Kind");
        bool isFlags = Family.OneIn(2);
        string converter = Family.Pick("JsonStringEnumConverter", $"JsonStringEnumConverter<{name}>");
        string attributes = Family.Next(0, 4) switch
        {
            0 => Family.Use(isFlags ? Feature.TypeConverter : Feature.UnappliedConverter, $"[JsonConverter(typeof({converter}))]"),
            1 => Family.Use(Feature.TypeConverterOptIn, $"[NodeConverter, JsonConverter(typeof({converter}))]"),
            _ => "",
        };
        string rename = Family.OneIn(4) ? "[JsonStringEnumMemberName(\"on-hold\")] " : "";
        string zero = isFlags && Family.OneIn(2) ? "" : "None = 0, ";
        string underlying = Family.Pick("int", "byte", "long");
        chooser.Declare(
            $"{attributes}{(isFlags ? "[Flags]" : "")} public enum {name} : {underlying} {{ {zero}InStock = 1, {rename}Held = 2, XMLFeed = 8 }}"
        );

        Family.Features.Add(isFlags ? Feature.Flags : Feature.Enum);
        int[] named = isFlags ? [0, 1, 2, 3, 9, 11] : [0, 1, 2, 8];
        return new(name, () => $"({name}){(Family.OneIn(15) ? Family.Use(Feature.UnnamedEnumValue, 4) : Family.Pick(named))}")
        {
            IsValueType = true,
        };
    }

    public Shape Converted()
    {
        string name = Family.NewName("Id");
        bool isPlain = Family.OneIn(2);
        string attribute = $"[JsonConverter(typeof({name}Converter))]";
        switch (Family.Next(0, 3))
        {
            case 0:
                string type = $"{Family.Namespace}.{name}";
                chooser.File.AssemblyAttributes.Add($"[assembly: NodeConverter(typeof({type}), typeof({type}Converter))]");
                return Family.Use(Feature.AssemblyConverter, Wrapper(name, "", isPlain));
            case 1:
                return Family.Use(Feature.TypeConverterOptIn, Wrapper(name, "[NodeConverter]" + attribute, isPlain));
            default:
                return Family.Use(isPlain ? Feature.UnappliedConverter : Feature.TypeConverter, Wrapper(name, attribute, isPlain));
        }
    }

    /// <summary>Declares a type around one value, and a converter that writes only that value. A plain one has a public constructor.</summary>
    public Shape Wrapper(string name, string attributes, bool isPlain)
    {
        BuiltInShapes builtIn = chooser.BuiltIn;
        (Shape inner, string read, string write) = Family.Pick(
            (builtIn.Int, "reader.GetInt32()", "writer.WriteNumberValue(value.Value)"),
            (builtIn.Text, "reader.GetString()!", "writer.WriteStringValue(value.Value)"),
            (
                builtIn.Collection(builtIn.Int, "List<#>"),
                "[.. JsonElement.ParseValue(ref reader).EnumerateArray().Select(item => item.GetInt32())]",
                "writer.WriteRawValue($\"[{string.Join(',', value.Value)}]\")"
            )
        );
        string kind = Family.Pick("sealed class", "sealed record", "readonly struct");
        bool isValueType = kind == "readonly struct";
        string constructor = isPlain ? "[JsonConstructor] public" : "private";
        chooser.Declare(
            $$"""
            {{attributes}} public {{kind}} {{name}}
            {
                {{constructor}} {{name}}({{inner.Name}} value) => Value = value;
                public {{inner.Name}} Value { get; }
                public static {{name}} Of({{inner.Name}} value) => new(value);
            }
            public sealed class {{name}}Converter : JsonConverter<{{name}}>
            {
                public override {{name}} Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => {{name}}.Of({{read}});
                public override void Write(Utf8JsonWriter writer, {{name}} value, JsonSerializerOptions options) => {{write}};
            }
            """
        );
        return new(name, () => $"{name}.Of({inner.Make()})") { IsValueType = isValueType };
    }

    public Shape Parsable()
    {
        string name = Family.NewName("Code");
        bool isValueType = Family.OneIn(2);
        chooser.Declare(
            $$"""
            public {{(isValueType ? "readonly record struct" : "sealed record")}} {{name}} : IParsable<{{name}}>
            {
                private readonly int _number;
                private {{name}}(int number) => _number = number;
                public static {{name}} Parse(string s, IFormatProvider? provider) => new(int.Parse(s[1..], provider));
                public static bool TryParse(string? s, IFormatProvider? provider, out {{name}} result)
                {
                    bool isCode = s is ['#', _, ..];
                    result = isCode ? Parse(s!, provider) : default!;
                    return isCode;
                }
                public override string ToString() => $"#{_number}";
            }
            """
        );
        Family.Features.Add(Feature.Parsable);
        return new(name, () => $"{name}.Parse(\"#{Family.Next(0, 3)}\", null)") { IsValueType = isValueType };
    }
}
