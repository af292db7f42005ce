using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reads what a member says for people and editors, from our attributes and from the standard ones.</summary>
internal static class HintParser
{
    private const string Display = "System.ComponentModel.DataAnnotations.DisplayAttribute";

    // Values of System.ComponentModel.DataAnnotations.DataType.
    private const int MultilineText = 9;
    private const int Password = 11;

    public static string? LabelOf(IReadOnlyList<AttributeData> attributes) =>
        (
            attributes.Find("NodeSdk.PortAttribute").Named("Label")
            ?? attributes.Find(Display).Named("Name")
            ?? attributes.Find("System.ComponentModel.DisplayNameAttribute").Positional(0)
            ?? attributes.Find("Json.Schema.Generation.TitleAttribute").Positional(0)
        ) as string;

    public static string? DescriptionOf(IReadOnlyList<AttributeData> attributes) =>
        (
            attributes.Find("System.ComponentModel.DescriptionAttribute").Positional(0)
            ?? attributes.Find(Display).Named("Description")
            ?? attributes.Find("Json.Schema.Generation.DescriptionAttribute").Positional(0)
        ) as string;

    public static Hints Parse(ParseContext context, SourceMember member)
    {
        IReadOnlyList<AttributeData> attributes = member.Attributes;
        AttributeData? port = attributes.Find("NodeSdk.PortAttribute");
        AttributeData? hint = attributes.Find("NodeSdk.EditorHintAttribute");
        AttributeData? display = attributes.Find(Display);
        object? dataType = attributes.Find("System.ComponentModel.DataAnnotations.DataTypeAttribute").Positional(0);
        return new Hints
        {
            Description = DescriptionOf(attributes)
                ?? (
                    member.Symbol is IMethodSymbol method
                        ? DocComments.Returns(method, context)
                        : DocComments.Summary(member.Symbol, context)
                )
                ?? member.Parameters.Select(parameter => DocComments.Param(parameter, context)).FirstOrDefault(text => text is not null),
            Label = LabelOf(attributes),
            Placeholder = (hint.Named("Placeholder") ?? display.Named("Prompt")) as string,
            Help = hint.Named("Help") as string,
            Section = (hint.Named("Section") ?? display.Named("GroupName")) as string,
            Color = port is null ? null : MetadataParser.ParseColor(context, port),
            IsMultiline = hint.Named("Multiline") is true || dataType is MultilineText,
            IsSecret = member.Has("NodeSdk.SecretAttribute") || dataType is Password,
            IsPrimary = port.Named("Primary") is true,
            IsDeprecated = member.Has("System.ObsoleteAttribute"),
        };
    }
}
