using System.Text;
using System.Xml;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reads XML comments from the source text, since the compiler parses them only in a project that writes a documentation file.</summary>
internal static class DocComments
{
    public static string? Summary(ISymbol symbol, ParseContext context) =>
        Declarations(symbol, context)
            .Select(declaration => Render(Read(declaration)?.Element("summary")))
            .FirstOrDefault(text => text is not null);

    /// <summary>The <c>param</c> element of a constructor, or of the type that has it as its primary constructor.</summary>
    public static string? Param(IParameterSymbol parameter, ParseContext context) =>
        Declarations(parameter.ContainingSymbol, context)
            .Select(declaration =>
                Render(
                    Read(declaration)
                        ?.Elements("param")
                        .FirstOrDefault(param => param.Attribute("name")?.Value.TrimStart('@') == parameter.Name)
                )
            )
            .FirstOrDefault(text => text is not null);

    private static IEnumerable<SyntaxNode> Declarations(ISymbol symbol, ParseContext context) =>
        !context.IsOwn(symbol)
            ? []
            : symbol
                .DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(context.CancellationToken))
                .Select(syntax => syntax is VariableDeclaratorSyntax { Parent.Parent: { } field } ? field : syntax);

    private static XElement? Read(SyntaxNode declaration)
    {
        var xml = new StringBuilder();
        foreach (SyntaxTrivia trivia in declaration.GetLeadingTrivia())
        {
            string text = trivia.FullSpan.Length > 3 ? trivia.ToFullString() : "";
            bool isBlock = text.StartsWith("/**", StringComparison.Ordinal) && text.Length > 4;
            if (isBlock || (text.StartsWith("///", StringComparison.Ordinal) && !text.StartsWith("////", StringComparison.Ordinal)))
            {
                foreach (string line in (isBlock ? text[3..^2] : text).Split('\n'))
                {
                    xml.Append(line.TrimStart().TrimStart(isBlock ? '*' : '/')).Append('\n');
                }
            }
        }

        try
        {
            return xml.Length == 0 ? null : XElement.Parse($"<doc>{xml}</doc>", LoadOptions.PreserveWhitespace);
        }
        catch (XmlException)
        {
            // The compiler warns of a malformed comment where the project asks it to.
            return null;
        }
    }

    private static string? Render(XElement? element) =>
        element is not null
        && string.Join(" ", Flatten(element).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)) is { Length: > 0 } text
            ? text
            : null;

    private static string Flatten(XNode node) =>
        node switch
        {
            XText text => text.Value,
            XElement { Name.LocalName: "para" or "br" or "item" or "code" } block => $" {string.Concat(block.Nodes().Select(Flatten))} ",
            XElement { FirstNode: not null } element => string.Concat(element.Nodes().Select(Flatten)),
            XElement reference when reference.Attribute("cref") is { } cref => cref.Value.Split('(', '{')[0].Split('.', ':').Last(),
            XElement reference => reference.FirstAttribute?.Value ?? "",
            _ => "",
        };
}
