using System.Text;
using System.Xml;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reads XML comments from the source text. The compiler parses them only in a project that writes a documentation file.</summary>
internal static class DocComments
{
    public static string? Summary(ISymbol symbol, ParseContext context) => Find(symbol, "summary", context);

    public static string? Returns(IMethodSymbol method, ParseContext context) => Find(method, "returns", context);

    /// <summary>Returns the <c>param</c> text of a method or a constructor, or of the type that has it as its primary constructor.</summary>
    public static string? Param(IParameterSymbol parameter, ParseContext context) =>
        Declarations(parameter.ContainingSymbol, context)
            .Select(declaration => Render(FindParam(Read(declaration), parameter.Name)))
            .FirstOrDefault(text => text is not null);

    private static string? Find(ISymbol symbol, string element, ParseContext context) =>
        Declarations(symbol, context)
            .Select(declaration => Render(Read(declaration)?.Element(element)))
            .FirstOrDefault(text => text is not null);

    private static XElement? FindParam(XElement? comment, string name) =>
        comment?.Elements("param").FirstOrDefault(param => param.Attribute("name")?.Value.TrimStart('@') == name);

    private static IEnumerable<SyntaxNode> Declarations(ISymbol symbol, ParseContext context)
    {
        if (!context.IsOwn(symbol))
        {
            return [];
        }

        // The comment of a field stands before the whole declaration, and not before its variable.
        return symbol
            .DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(context.CancellationToken))
            .Select(syntax => syntax is VariableDeclaratorSyntax { Parent.Parent: { } field } ? field : syntax);
    }

    /// <summary>Returns the lines of a documentation comment without their markers. Any other trivia has no lines.</summary>
    private static IEnumerable<string> LinesOf(SyntaxTrivia trivia)
    {
        string text = trivia.FullSpan.Length > 3 ? trivia.ToFullString() : "";
        if (text.StartsWith("/**", StringComparison.Ordinal) && text.Length > 4)
        {
            return text[3..^2].Split('\n').Select(line => line.TrimStart().TrimStart('*'));
        }

        if (text.StartsWith("///", StringComparison.Ordinal) && !text.StartsWith("////", StringComparison.Ordinal))
        {
            return text.Split('\n').Select(line => line.TrimStart().TrimStart('/'));
        }

        return [];
    }

    private static XElement? Read(SyntaxNode declaration)
    {
        var xml = new StringBuilder();
        foreach (string line in declaration.GetLeadingTrivia().SelectMany(LinesOf))
        {
            xml.Append(line).Append('\n');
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

    /// <summary>Returns an element as plain text on one line, or null if it has no text.</summary>
    private static string? Render(XElement? element)
    {
        if (element is null)
        {
            return null;
        }

        string[] words = Flatten(element).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words.Length > 0 ? string.Join(" ", words) : null;
    }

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
