using System.Globalization;
using System.Text;

namespace NodeSdk.Schemas;

/// <summary>
/// Rewrites an ECMA-262 pattern for .NET, where <c>$</c> also matches before a final newline, <c>\d</c> and <c>\w</c>
/// reach beyond ASCII, a dot takes half of an emoji, and long property names are unknown.
/// Quantifiers and brackets mean the same in both, and are left for .NET to check.
/// </summary>
internal sealed class PatternTranslator
{
    private const int LongestTranslation = 1 << 20;
    private const int DeepestGroup = 100;
    private const string Word = "[0-9A-Za-z_]";

    private readonly string _source;
    private readonly StringBuilder _output = new();
    private readonly Dictionary<string, int> _names = [];
    private int _next;
    private int _captures;
    private int _depth;

    private PatternTranslator(string source) => _source = source;

    private bool AtEnd => _next >= _source.Length;

    /// <exception cref="FormatException">The pattern is malformed, or uses what ECMA-262 lacks.</exception>
    public static string Translate(string source)
    {
        var translator = new PatternTranslator(source);
        while (!translator.AtEnd)
        {
            if (translator._output.Append(translator.ReadTerm()).Length > LongestTranslation || translator._depth > DeepestGroup)
            {
                throw new FormatException("It is too large.");
            }
        }

        return translator._output.ToString();
    }

    private string ReadTerm()
    {
        int c = ReadCodePoint();
        _depth +=
            c == '(' ? 1
            : c == ')' ? -1
            : 0;
        return c switch
        {
            '$' => @"\z",
            '.' => CodePointSet.LineBreaks.Complement().ToRegex(),
            '[' => ReadClass().ToRegex(),
            '(' => ReadGroupStart(),
            '\\' => ReadEscapeOutsideClass(),
            > char.MaxValue => CodePointSet.Of(c, c).ToRegex(),
            _ => ((char)c).ToString(),
        };
    }

    private string ReadGroupStart()
    {
        // .NET numbers named groups after the unnamed ones, so every group is given its ECMA-262 number.
        if (!Take("?"))
        {
            return $"(?<{++_captures}>";
        }

        foreach (string kind in (string[])[":", "=", "!", "<=", "<!", "i:", "-i:"])
        {
            if (Take(kind))
            {
                return "(?" + kind;
            }
        }

        if (!Take("<"))
        {
            throw new FormatException("A group may start with (?:, (?=, (?!, (?<=, (?<!, (?<name> or (?i:.");
        }

        _names[ReadUntil('>')] = ++_captures;
        return $"(?<{_captures}>";
    }

    private string ReadEscapeOutsideClass()
    {
        if (Take("b"))
        {
            return $"(?:(?<={Word})(?!{Word})|(?<!{Word})(?={Word}))";
        }

        if (Take("B"))
        {
            return $"(?:(?<={Word})(?={Word})|(?<!{Word})(?!{Word}))";
        }

        if (Take("k<"))
        {
            string name = ReadUntil('>');
            return _names.TryGetValue(name, out int group)
                ? BackReference($"{group}")
                : throw new FormatException($"No earlier group is named '{name}'.");
        }

        int start = _next;
        while (!AtEnd && _source[_next] is >= '0' and <= '9' && _source[start] != '0')
        {
            _next++;
        }

        return _next > start ? BackReference(_source[start.._next]) : ReadEscape().ToRegex();
    }

    /// <summary>A group that took no part matches the empty string in ECMA-262, and nothing in .NET.</summary>
    private static string BackReference(string group) => $@"(?({group})\k<{group}>|)";

    private CodePointSet ReadClass()
    {
        bool negated = Take("^");
        List<CodePointSet> parts = [];
        while (!Take("]"))
        {
            CodePointSet part = ReadClassAtom();
            if (part.Single is int first && !Peek("-]") && Take("-"))
            {
                CodePointSet end = ReadClassAtom();
                part =
                    end.Single is not int last ? CodePointSet.Union([part, CodePointSet.Of('-', '-'), end])
                    : first <= last ? CodePointSet.Of(first, last)
                    : throw new FormatException("A range in brackets runs backwards.");
            }

            parts.Add(part);
        }

        return negated ? CodePointSet.Union(parts).Complement() : CodePointSet.Union(parts);
    }

    private CodePointSet ReadClassAtom()
    {
        if (
            Peek("-[")
            && _source.IndexOf("]]", _next, StringComparison.Ordinal) is > 0 and int close
            && close == _source.IndexOf(']', _next)
        )
        {
            throw new FormatException("Subtracting one class from another is .NET's own syntax.");
        }

        int c = AtEnd ? throw new FormatException("A '[' is not closed.") : ReadCodePoint();
        return c != '\\' ? CodePointSet.Of(c, c)
            : Take("b") ? CodePointSet.Of('\b', '\b')
            : ReadEscape();
    }

    private CodePointSet ReadEscape()
    {
        int c = AtEnd ? throw new FormatException("It ends in a backslash.") : ReadCodePoint();
        CodePointSet? set = c switch
        {
            'd' or 'D' => CodePointSet.Digits,
            'w' or 'W' => CodePointSet.WordCharacters,
            's' or 'S' => CodePointSet.Spaces,
            'p' or 'P' when Take("{") => UnicodeProperties.Find(ReadUntil('}')),
            _ => null,
        };
        if (set is not null)
        {
            return c is >= 'A' and <= 'Z' ? set.Complement() : set;
        }

        int escaped = c switch
        {
            't' => '\t',
            'n' => '\n',
            'v' => '\v',
            'f' => '\f',
            'r' => '\r',
            '0' => 0,
            'c' when !AtEnd && (_source[_next] | 0x20) is >= 'a' and <= 'z' => _source[_next++] % 32,
            'x' => ReadHex(2),
            'u' => ReadUnicodeEscape(),
            _ when c < 128 && char.IsLetterOrDigit((char)c) => throw new FormatException($"There is no escape \\{(char)c}."),
            _ => c,
        };
        return CodePointSet.Of(escaped, escaped);
    }

    private int ReadUnicodeEscape()
    {
        if (Take("{"))
        {
            return ParseHex(ReadUntil('}'));
        }

        int unit = ReadHex(4);
        int afterFirst = _next;
        if (char.IsHighSurrogate((char)unit) && !Peek("\\u{") && Take("\\u") && ReadHex(4) is int low && char.IsLowSurrogate((char)low))
        {
            return char.ConvertToUtf32((char)unit, (char)low);
        }

        _next = afterFirst;
        return unit;
    }

    private int ReadHex(int length) => ParseHex((_next += length) <= _source.Length ? _source.Substring(_next - length, length) : "");

    private static int ParseHex(string digits) =>
        int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int value)
        && value is >= 0 and <= CodePointSet.Last
            ? value
            : throw new FormatException("A \\x or \\u escape needs the hexadecimal digits of a character.");

    private string ReadUntil(char end)
    {
        int start = _next,
            found = _source.IndexOf(end, start);
        _next = found >= 0 ? found + 1 : throw new FormatException($"A '{end}' is missing.");
        return _source[start..found];
    }

    private int ReadCodePoint() => char.IsSurrogatePair(_source, _next) ? char.ConvertToUtf32(_source, (_next += 2) - 2) : _source[_next++];

    private bool Peek(string text) => string.CompareOrdinal(_source, _next, text, 0, text.Length) == 0;

    private bool Take(string text)
    {
        bool found = Peek(text);
        _next += found ? text.Length : 0;
        return found;
    }
}
