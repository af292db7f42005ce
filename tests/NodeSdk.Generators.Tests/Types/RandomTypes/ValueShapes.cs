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
        return Wrapper(name, NameConverter(name, isPlain, mustApply: false), isPlain);
    }

    /// <summary>Declares a type that is equal by its value, and whose converter writes what can be the name of a member.</summary>
    public Shape ConvertedKey()
    {
        string name = Family.NewName("Id");
        bool isPlain = Family.OneIn(2);
        (Shape inner, string read, string write, string parse) = Family.Pick(
            (chooser.BuiltIn.Int, "reader.GetInt32()", "writer.WriteNumberValue(value.Value)", "int.Parse(text, Probe.Culture)"),
            (chooser.BuiltIn.Text, "reader.GetString()!", "writer.WriteStringValue(value.Value)", "text"),
            (
                chooser.BuiltIn.Int,
                "int.Parse(reader.GetString()!, Probe.Culture)",
                "writer.WriteStringValue(value.Value.ToString(Probe.Culture))",
                "int.Parse(text, Probe.Culture)"
            )
        );
        string prefix = Family.Pick("", "key-");
        string names = $$"""
            public override {{name}} ReadAsPropertyName(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options)
            {
                string text = reader.GetString()![{{prefix.Length}}..];
                return {{name}}.Of({{parse}});
            }
            public override void WriteAsPropertyName(Utf8JsonWriter writer, {{name}} value, JsonSerializerOptions options) =>
                writer.WritePropertyName("{{prefix}}" + value.Value.ToString(Probe.Culture));
            """;
        var form = new Form(inner, read, write) { KeyMethods = Family.OneIn(2) ? names : "" };
        string kind = Family.Pick("sealed record", "readonly record struct");
        return Declare(name, NameConverter(name, isPlain, mustApply: true), kind, isPlain, form);
    }

    /// <summary>Declares a type around one value, and a converter that writes only that value. A plain one has a public constructor.</summary>
    public Shape Wrapper(string name, string attributes, bool isPlain)
    {
        BuiltInShapes builtIn = chooser.BuiltIn;
        Form form = Family.Pick<Form>(
            new(builtIn.Int, "reader.GetInt32()", "writer.WriteNumberValue(value.Value)"),
            new(builtIn.Text, "reader.GetString()!", "writer.WriteStringValue(value.Value)"),
            new(
                builtIn.Collection(builtIn.Int, "List<#>"),
                "[.. JsonElement.ParseValue(ref reader).EnumerateArray().Select(item => item.GetInt32())]",
                "writer.WriteRawValue($\"[{string.Join(',', value.Value)}]\")"
            )
        );
        return Declare(name, attributes, Family.Pick("sealed class", "sealed record", "readonly struct"), isPlain, form);
    }

    public Shape Parsable()
    {
        string name = Family.NewName("Code");
        bool isValueType = Family.OneIn(2);

        // One of these makes the text look like a number.
        string prefix = Family.Pick("#", "1");
        chooser.Declare(
            $$"""
            public {{(isValueType ? "readonly record struct" : "sealed record")}} {{name}} : IParsable<{{name}}>
            {
                private readonly int _number;
                private {{name}}(int number) => _number = number;
                public static {{name}} Parse(string s, IFormatProvider? provider) => new(int.Parse(s[1..], provider));
                public static bool TryParse(string? s, IFormatProvider? provider, out {{name}} result)
                {
                    bool isCode = s is ['{{prefix}}', _, ..];
                    result = isCode ? Parse(s!, provider) : default!;
                    return isCode;
                }
                public override string ToString() => $"{{prefix}}{_number}";
            }
            """
        );
        Family.Features.Add(Feature.Parsable);
        return new(name, () => $"{name}.Parse(\"{prefix}{Family.Next(0, 3)}\", null)") { IsValueType = isValueType };
    }

    /// <summary>Gives a type its converter in one of three ways, and returns the attributes for the type.</summary>
    private string NameConverter(string name, bool isPlain, bool mustApply)
    {
        string attribute = $"[JsonConverter(typeof({name}Converter))]";
        int way = Family.Next(0, 3);
        if (way == 0)
        {
            string type = $"{Family.Namespace}.{name}";
            chooser.File.AssemblyAttributes.Add($"[assembly: NodeConverter(typeof({type}), typeof({type}Converter))]");
            return Family.Use(Feature.AssemblyConverter, "");
        }

        if (way == 1 || (isPlain && mustApply))
        {
            return Family.Use(Feature.TypeConverterOptIn, "[NodeConverter]" + attribute);
        }

        return Family.Use(isPlain ? Feature.UnappliedConverter : Feature.TypeConverter, attribute);
    }

    private Shape Declare(string name, string attributes, string kind, bool isPlain, Form form)
    {
        string constructor = isPlain ? "[JsonConstructor] public" : "private";
        chooser.Declare(
            $$"""
            {{attributes}} public {{kind}} {{name}}
            {
                {{constructor}} {{name}}({{form.Inner.Name}} value) => Value = value;
                public {{form.Inner.Name}} Value { get; }
                public static {{name}} Of({{form.Inner.Name}} value) => new(value);
            }
            public sealed class {{name}}Converter : JsonConverter<{{name}}>
            {
                public override {{name}} Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
                    {{name}}.Of({{form.Read}});
                public override void Write(Utf8JsonWriter writer, {{name}} value, JsonSerializerOptions options) => {{form.Write}};
                {{form.KeyMethods}}
            }
            """
        );
        return new(name, () => $"{name}.Of({form.Inner.Make()})") { IsValueType = kind.EndsWith("struct", StringComparison.Ordinal) };
    }

    /// <summary>The value that a type wraps, and the C# with which its converter reads and writes that.</summary>
    private sealed record Form(Shape Inner, string Read, string Write)
    {
        public string KeyMethods { get; init; } = "";
    }
}
