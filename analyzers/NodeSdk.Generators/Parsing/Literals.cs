using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Generators.Parsing;

/// <summary>Takes constants between C# and JSON, in no particular culture.</summary>
internal static class Literals
{
    public static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Identifier(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    /// <summary>C# for a constant of the given type.</summary>
    public static string OfConstant(object? value, ITypeSymbol type) =>
        value switch
        {
            null => $"default({type.CodeName()})",
            string text => Quote(text),
            double number when !double.IsFinite(number) => $"({type.CodeName()})({(double.IsNaN(number) ? 0 : Math.Sign(number))}d / 0)",
            float number when !double.IsFinite(number) => OfConstant((double)number, type),
            _ =>
                $"({type.CodeName()})({SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false)}{value switch { decimal => "m", float => "f", double => "d", _ => "" }})",
        };

    /// <summary>A C# constant as JSON; null where JSON has no such value.</summary>
    /// <param name="value">The constant. That of an enum is its number.</param>
    /// <param name="valueType">Its type.</param>
    public static NodeValue? ToJson(object? value, ITypeSymbol? valueType) =>
        value switch
        {
            null => NodeValue.Null,
            _ when valueType is INamedTypeSymbol { TypeKind: TypeKind.Enum } enumType => enumType
                .GetMembers()
                .OfType<IFieldSymbol>()
                .FirstOrDefault(field => value.Equals(field.ConstantValue))
                is { } field
                ? EnumParser.JsonNameOf(field)
                : default(NodeValue?),
            bool flag => flag,
            string or char => value.ToString(),
            float number => double.IsFinite(number)
                ? Numbers.Parse(number.ToString("R", CultureInfo.InvariantCulture))
                : default(NodeValue?),
            double number => double.IsFinite(number)
                ? Numbers.Parse(number.ToString("R", CultureInfo.InvariantCulture))
                : default(NodeValue?),
            DateTime time => time.ToString("yyyy'-'MM'-'dd'T'HH':'mm':'ss.FFFFFFF", CultureInfo.InvariantCulture),
            IFormattable number => Numbers.Parse(number.ToString(null, CultureInfo.InvariantCulture)),
            _ => default(NodeValue?),
        };

    /// <summary>A number that an attribute gives as text, or null if it is none.</summary>
    public static NodeValue? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double rough) && double.IsFinite(rough)
            ? Numbers.Parse(text.Trim().TrimStart('+'))
            : default(NodeValue?);

    /// <summary>A C# literal of a port's type for a JSON value; null where there is none that is exact.</summary>
    public static string? FromJson(NodeValue json, TypeModel type) =>
        (type.Underlying, json.Kind) switch
        {
            (_, NodeValueKind.Null) => type.AllowsNull ? "null" : null,
            ({ Kind: PortKind.Enum } enumType, _) => enumType.EnumMembers.FirstOrDefault(m => m.JsonName == json.Text) is { } member
                ? $"{enumType.Name}.{member.Name}"
                : null,
            ({ Scalar.Json: JsonTypes.Boolean }, NodeValueKind.Boolean) => json.IsTrue ? "true" : "false",
            ({ Scalar.IsString: true }, NodeValueKind.String) => Quote(json.Text!),
            ({ Scalar.Name: "char" }, _) when json.Text is [char only] => SymbolDisplay.FormatLiteral(only, quote: true),
            ({ Scalar: { LiteralSuffix: not null } scalar }, NodeValueKind.Number) => Number(json, scalar),
            _ => null,
        };

    private static string? Number(NodeValue json, ScalarType scalar)
    {
        string highest = scalar.Name == "float" ? "3.4028235E+38" : scalar.Highest!;
        if (
            Numbers.Compare(json, Numbers.Parse(scalar.Name == "float" ? "-" + highest : scalar.Lowest!)) < 0
            || Numbers.Compare(json, Numbers.Parse(highest)) > 0
        )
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
