using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Generators.Parsing;

/// <summary>Converts constants between C# and JSON, in the same way in every culture.</summary>
internal static class Literals
{
    public static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Bool(bool value) => value ? "true" : "false";

    /// <summary>Returns a name with an <c>@</c> before it if it is a keyword.</summary>
    public static string Identifier(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    /// <summary>Returns the C# for a constant of the given type.</summary>
    public static string OfConstant(object? value, ITypeSymbol type) =>
        value switch
        {
            null => $"default({type.CodeName()})",
            string text => Quote(text),
            double number when !double.IsFinite(number) => $"({type.CodeName()})({(double.IsNaN(number) ? 0 : Math.Sign(number))}d / 0)",
            float number when !double.IsFinite(number) => OfConstant((double)number, type),
            _ => $"({type.CodeName()})({Primitive(value)})",
        };

    /// <summary>Returns a C# constant as JSON, or null if JSON has no such value.</summary>
    /// <param name="value">The constant. That of an enum is its number.</param>
    /// <param name="valueType">Its type.</param>
    public static NodeValue? ToJson(object? value, ITypeSymbol? valueType) =>
        value switch
        {
            null => NodeValue.Null,
            _ when valueType is INamedTypeSymbol { TypeKind: TypeKind.Enum } enumType => EnumToJson(value, enumType),
            bool flag => flag,
            string or char => value.ToString(),
            float number when double.IsFinite(number) => Numbers.Parse(number.ToString("R", CultureInfo.InvariantCulture)),
            double number when double.IsFinite(number) => Numbers.Parse(number.ToString("R", CultureInfo.InvariantCulture)),
            float or double => default(NodeValue?),
            DateTime time => time.ToString("yyyy'-'MM'-'dd'T'HH':'mm':'ss.FFFFFFF", CultureInfo.InvariantCulture),
            IFormattable number => Numbers.Parse(number.ToString(null, CultureInfo.InvariantCulture)),
            _ => default(NodeValue?),
        };

    /// <summary>Parses a number that an attribute gives as text. It returns null if the text is not a number.</summary>
    public static NodeValue? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double rough) && double.IsFinite(rough)
            ? Numbers.Parse(text.Trim().TrimStart('+'))
            : default(NodeValue?);

    /// <summary>Returns the C# literal of a port's type for a JSON value, or null if none is exact.</summary>
    public static string? FromJson(NodeValue json, TypeModel type) =>
        (type.Underlying, json.Kind) switch
        {
            (_, NodeValueKind.Null) => type.AllowsNull ? "null" : null,
            ({ Kind: PortKind.Enum } enumType, _) => EnumLiteral(json, enumType),
            ({ Scalar.Json: JsonTypes.Boolean }, NodeValueKind.Boolean) => Bool(json.IsTrue),
            ({ Scalar.IsString: true }, NodeValueKind.String) => Quote(json.Text!),
            ({ Scalar.Name: "char" }, _) when json.Text is [char only] => SymbolDisplay.FormatLiteral(only, quote: true),
            ({ Scalar: { LiteralSuffix: not null } scalar }, NodeValueKind.Number) => Number(json, scalar),
            _ => null,
        };

    private static string Primitive(object value)
    {
        string suffix = value switch
        {
            decimal => "m",
            float => "f",
            double => "d",
            _ => "",
        };
        return SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false) + suffix;
    }

    private static NodeValue? EnumToJson(object number, INamedTypeSymbol type)
    {
        IFieldSymbol? member = type.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => number.Equals(field.ConstantValue));
        return member is null ? default(NodeValue?) : (NodeValue)EnumParser.JsonNameOf(member);
    }

    private static string? EnumLiteral(NodeValue json, TypeModel type) =>
        type.EnumMembers.FirstOrDefault(member => member.JsonName == json.Text) is { } found ? $"{type.Name}.{found.Name}" : null;

    private static string? Number(NodeValue json, ScalarType scalar)
    {
        // The shortest text of float.MaxValue is a little above its exact value, and is still a valid literal.
        const string MaxFloatLiteral = "3.4028235E+38";
        string min = scalar.Name == "float" ? "-" + MaxFloatLiteral : scalar.MinValue!;
        string max = scalar.Name == "float" ? MaxFloatLiteral : scalar.MaxValue!;
        if (Numbers.Compare(json, Numbers.Parse(min)) < 0 || Numbers.Compare(json, Numbers.Parse(max)) > 0)
        {
            return null;
        }

        bool isExact = Numbers.TryGetDecimal(json, out decimal value);
        return scalar.LiteralSuffix switch
        {
            "" => Numbers.IsInteger(json) ? decimal.Truncate(value).ToString(CultureInfo.InvariantCulture) : null,
            "m" when !isExact => null,
            string suffix => Numbers.ToText(json) + suffix,
            null => null,
        };
    }
}
