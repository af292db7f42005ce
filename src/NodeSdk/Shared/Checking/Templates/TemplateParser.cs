using System.Globalization;
using System.Text;
using System.Text.Json;
using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Splits a string into plain text and <c>{{ path ?? fallback }}</c> references. It resolves no names.</summary>
internal sealed class TemplateParser
{
    private static readonly string[] Roots = ["nodes", "inputs", "trigger", "vars"];

    private readonly string _text;
    private int _next;

    private TemplateParser(string text) => _text = text;

    private char Current => _next < _text.Length ? _text[_next] : '\0';

    public static bool MayHoldTemplate(NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.String => value.Text!.Contains("{{"),
            NodeValueKind.Array => value.Items.Any(MayHoldTemplate),
            _ => Array.Exists(value.Members, member => MayHoldTemplate(member.Value)),
        };

    /// <summary>The parts in order, with neighbouring constants joined.</summary>
    /// <exception cref="FormatException">A template is malformed.</exception>
    public static List<Template> Parse(string text)
    {
        var parser = new TemplateParser(text);
        List<Template> parts = [];
        var plain = new StringBuilder();
        for (int open; (open = text.IndexOf("{{", parser._next, StringComparison.Ordinal)) >= 0; )
        {
            // In "{{{ x }}}" the first brace is plain text.
            while (open + 2 < text.Length && text[open + 2] == '{')
            {
                open++;
            }

            plain.Append(text, parser._next, open - parser._next);
            parser._next = open + 2;
            Template part = parser.ReadExpression();
            if (part is Template.Constant constant)
            {
                plain.Append(constant.Value.Text);
                continue;
            }

            Flush();
            parts.Add(part);
        }

        plain.Append(text, parser._next, text.Length - parser._next);
        Flush();
        return parts;

        void Flush()
        {
            parts.AddRange(plain.Length == 0 ? [] : (Template[])[new Template.Constant(plain.ToString())]);
            plain.Clear();
        }
    }

    private Template ReadExpression()
    {
        SkipSpace();
        Template part = Current == '"' ? new Template.Constant(ReadJson()) : ReadReference();
        SkipSpace();
        return Take("}}")
            ? part
            : throw new FormatException(
                _next >= _text.Length
                    ? "A '{{' is not closed. To write the braces themselves, use {{ \"{{\" }}."
                    : $"Expected '}}}}' at {Wording.Quote(_text[_next..])}. A template holds a path, and optionally ?? with a JSON value."
            );
    }

    private Template.Reference ReadReference()
    {
        int start = _next;
        string root = ReadName();
        int rootIndex = Array.FindIndex(Roots, known => known.Equals(root, StringComparison.OrdinalIgnoreCase));
        if (rootIndex < 0)
        {
            throw new FormatException(
                $"A template starts with nodes, inputs, trigger or vars, not {Wording.Quote(root)}.{NearestName.Suggest(root, Roots)} To write the braces themselves, use {{{{ \"{{{{\" }}}}."
            );
        }

        List<NodeValue> path = [];
        while (Current is '.' or '[')
        {
            path.Add(
                _text[_next++] == '[' ? ReadIndex()
                : ReadName() is { Length: > 0 } name ? name
                : throw new FormatException("A name is missing after a dot.")
            );
        }

        string written = _text[start.._next];
        SkipSpace();
        return new Template.Reference(written, (TemplateRoot)rootIndex, [.. path], Take("??") ? ReadJson() : default(NodeValue?));
    }

    private NodeValue ReadIndex()
    {
        SkipSpace();
        NodeValue index =
            Current == '"' ? ReadJson()
            : int.TryParse(ReadName(), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number
            : NodeValue.Null;
        SkipSpace();
        return !index.IsNull && Take("]") ? index : throw new FormatException("Brackets hold an index from 0, or a name in double quotes.");
    }

    private string ReadName()
    {
        int start = _next;
        while (_next < _text.Length && !char.IsWhiteSpace(Current) && !".[]?{}\"".Contains(Current))
        {
            _next++;
        }

        return _text[start.._next];
    }

    /// <summary>Finds the end by brackets and quotes, since the value may itself hold "}}".</summary>
    private NodeValue ReadJson()
    {
        SkipSpace();
        int start = _next;
        for (int depth = 0, inString = 0; _next < _text.Length && (depth + inString > 0 || Current is not ('}' or ']')); _next++)
        {
            inString = Current == '"' ? 1 - inString : inString;
            depth +=
                inString > 0 ? 0
                : Current is '{' or '[' ? 1
                : Current is '}' or ']' ? -1
                : 0;
            _next += inString > 0 && Current == '\\' ? 1 : 0;
        }

        _next = Math.Min(_next, _text.Length);
        try
        {
            return NodeValue.Parse(_text[start.._next]);
        }
        catch (JsonException)
        {
            throw new FormatException($"{Wording.Quote(_text[start.._next].Trim())} is not a JSON value. Text needs double quotes.");
        }
    }

    private void SkipSpace()
    {
        while (char.IsWhiteSpace(Current))
        {
            _next++;
        }
    }

    private bool Take(string expected)
    {
        bool found = string.CompareOrdinal(_text, _next, expected, 0, expected.Length) == 0;
        _next += found ? expected.Length : 0;
        return found;
    }
}
