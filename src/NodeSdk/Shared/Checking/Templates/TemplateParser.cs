using System.Globalization;
using System.Text;
using System.Text.Json;
using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Splits a string into plain text and <c>{{ path ?? fallback }}</c> references. It resolves no names.</summary>
internal sealed class TemplateParser
{
    /// <summary>The name of each <see cref="TemplateRoot"/>, in its order.</summary>
    private static readonly string[] Roots = ["nodes", "inputs", "trigger", "vars"];

    private readonly string _text;
    private int _next;

    private TemplateParser(string text) => _text = text;

    private char Current => _next < _text.Length ? _text[_next] : '\0';

    /// <summary>Whether any string within a value has <c>{{</c> in it.</summary>
    public static bool MayHoldTemplate(NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.String => value.Text!.Contains("{{"),
            NodeValueKind.Array => value.Items.Any(MayHoldTemplate),
            _ => Array.Exists(value.Members, member => MayHoldTemplate(member.Value)),
        };

    /// <summary>Returns the parts of a string in order, with neighbouring constants joined.</summary>
    /// <exception cref="FormatException">A template is malformed.</exception>
    public static List<Template> Parse(string text)
    {
        var parser = new TemplateParser(text);
        List<Template> parts = [];
        var plain = new StringBuilder();
        int open = text.IndexOf("{{", StringComparison.Ordinal);
        while (open >= 0)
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
            }
            else
            {
                Flush();
                parts.Add(part);
            }

            open = text.IndexOf("{{", parser._next, StringComparison.Ordinal);
        }

        plain.Append(text, parser._next, text.Length - parser._next);
        Flush();
        return parts;

        void Flush()
        {
            if (plain.Length > 0)
            {
                parts.Add(new Template.Constant(plain.ToString()));
                plain.Clear();
            }
        }
    }

    private Template ReadExpression()
    {
        SkipSpace();
        Template part = Current == '"' ? new Template.Constant(ReadJson()) : ReadReference();
        SkipSpace();
        if (Take("}}"))
        {
            return part;
        }

        if (_next >= _text.Length)
        {
            throw new FormatException("A '{{' is not closed. To write the braces themselves, use {{ \"{{\" }}.");
        }

        throw new FormatException(
            $"Expected '}}}}' at {Wording.Quote(_text[_next..])}. A template holds a path, and optionally ?? with a JSON value."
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
                $"A template starts with nodes, inputs, trigger or vars, not {Wording.Quote(root)}.{NearestName.Suggest(root, Roots)} "
                    + "To write the braces themselves, use {{ \"{{\" }}."
            );
        }

        List<NodeValue> path = [];
        while (Current is '.' or '[')
        {
            bool isIndex = Current == '[';
            _next++;
            path.Add(isIndex ? ReadIndex() : ReadMemberName());
        }

        string written = _text[start.._next];
        SkipSpace();
        NodeValue? fallback = Take("??") ? ReadJson() : default(NodeValue?);
        return new Template.Reference(written, (TemplateRoot)rootIndex, [.. path], fallback);
    }

    /// <summary>Reads what follows a dot.</summary>
    private NodeValue ReadMemberName()
    {
        string name = ReadName();
        if (name.Length == 0)
        {
            throw new FormatException("A name is missing after a dot.");
        }

        return name;
    }

    /// <summary>Reads what follows an opening bracket: a number or a quoted name, and the closing bracket.</summary>
    private NodeValue ReadIndex()
    {
        SkipSpace();
        NodeValue index = NodeValue.Null;
        if (Current == '"')
        {
            index = ReadJson();
        }
        else if (int.TryParse(ReadName(), NumberStyles.None, CultureInfo.InvariantCulture, out int number))
        {
            index = number;
        }

        SkipSpace();
        if (index.IsNull || !Take("]"))
        {
            throw new FormatException("Brackets hold an index from 0, or a name in double quotes.");
        }

        return index;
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

    /// <summary>Reads a JSON value, up to the bracket or brace that closes what holds it.</summary>
    private NodeValue ReadJson()
    {
        SkipSpace();
        int start = _next;
        SkipJson();
        string json = _text[start.._next];
        try
        {
            return NodeValue.Parse(json);
        }
        catch (JsonException)
        {
            throw new FormatException($"{Wording.Quote(json.Trim())} is not a JSON value. Text needs double quotes.");
        }
    }

    /// <summary>Moves past a JSON value by following its brackets and quotes, since the value may itself hold "}}".</summary>
    private void SkipJson()
    {
        int depth = 0;
        bool inString = false;
        while (_next < _text.Length)
        {
            switch (Current)
            {
                case '"':
                    inString = !inString;
                    break;
                case '\\' when inString && _next + 1 < _text.Length:
                    _next++;
                    break;
                case '{' or '[' when !inString:
                    depth++;
                    break;
                case '}' or ']' when !inString && depth == 0:
                    return;
                case '}' or ']' when !inString:
                    depth--;
                    break;
            }

            _next++;
        }
    }

    private void SkipSpace()
    {
        while (char.IsWhiteSpace(Current))
        {
            _next++;
        }
    }

    /// <summary>Moves past <paramref name="expected"/> if it comes next.</summary>
    private bool Take(string expected)
    {
        if (string.CompareOrdinal(_text, _next, expected, 0, expected.Length) != 0)
        {
            return false;
        }

        _next += expected.Length;
        return true;
    }
}
