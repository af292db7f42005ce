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
    private const int MaxTranslationLength = 1 << 20;
    private const int MaxGroupDepth = 100;
    private const string Word = "[0-9A-Za-z_]";

    /// <summary>What may follow <c>(?</c> in a group that captures nothing.</summary>
    private static readonly string[] NonCapturingPrefixes = [":", "=", "!", "<=", "<!", "i:", "-i:"];

    private readonly string _source;
    private readonly StringBuilder _output = new();
    private readonly Dictionary<string, int> _groupNumbers = [];
    private int _next;
    private int _groupCount;
    private int _depth;

    private PatternTranslator(string source) => _source = source;

    private bool AtEnd => _next >= _source.Length;

    /// <summary>Returns the .NET pattern that means the same as an ECMA-262 one.</summary>
    /// <exception cref="FormatException">The pattern is malformed, or uses what ECMA-262 lacks.</exception>
    public static string Translate(string source)
    {
        var translator = new PatternTranslator(source);
        while (!translator.AtEnd)
        {
            translator._output.Append(translator.ReadTerm());
            if (translator._output.Length > MaxTranslationLength || translator._depth > MaxGroupDepth)
            {
                throw new FormatException("It is too large.");
            }
        }

        return translator._output.ToString();
    }

    private string ReadTerm()
    {
        int c = ReadCodePoint();
        if (c == '(')
        {
            _depth++;
        }
        else if (c == ')')
        {
            _depth--;
        }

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
            _groupCount++;
            return $"(?<{_groupCount}>";
        }

        foreach (string prefix in NonCapturingPrefixes)
        {
            if (Take(prefix))
            {
                return "(?" + prefix;
            }
        }

        if (!Take("<"))
        {
            throw new FormatException("A group may start with (?:, (?=, (?!, (?<=, (?<!, (?<name> or (?i:.");
        }

        _groupCount++;
        _groupNumbers[ReadUntil('>')] = _groupCount;
        return $"(?<{_groupCount}>";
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
            if (!_groupNumbers.TryGetValue(name, out int group))
            {
                throw new FormatException($"No earlier group is named '{name}'.");
            }

            return BackReference($"{group}");
        }

        int start = _next;
        while (!AtEnd && _source[_next] is >= '0' and <= '9' && _source[start] != '0')
        {
            _next++;
        }

        return _next > start ? BackReference(_source[start.._next]) : ReadEscape().ToRegex();
    }

    /// <summary>
    /// Writes a back-reference. One to a group that took no part in the match must match the empty string, as in ECMA-262, whereas in .NET
    /// it would fail.
    /// </summary>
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
                part = ReadRangeFrom(first);
            }

            parts.Add(part);
        }

        return negated ? CodePointSet.Union(parts).Complement() : CodePointSet.Union(parts);
    }

    /// <summary>Reads what follows the hyphen of a range. Before a class such as <c>\d</c>, the hyphen stands for itself.</summary>
    private CodePointSet ReadRangeFrom(int first)
    {
        CodePointSet end = ReadClassAtom();
        if (end.Single is not int last)
        {
            return CodePointSet.Union([CodePointSet.Of(first, first), CodePointSet.Of('-', '-'), end]);
        }

        if (first > last)
        {
            throw new FormatException("A range in brackets runs backwards.");
        }

        return CodePointSet.Of(first, last);
    }

    private CodePointSet ReadClassAtom()
    {
        if (IsAtClassSubtraction())
        {
            throw new FormatException("Subtracting one class from another is .NET's own syntax.");
        }

        if (AtEnd)
        {
            throw new FormatException("A '[' is not closed.");
        }

        int c = ReadCodePoint();
        if (c != '\\')
        {
            return CodePointSet.Of(c, c);
        }

        return Take("b") ? CodePointSet.Of('\b', '\b') : ReadEscape();
    }

    private bool IsAtClassSubtraction()
    {
        if (!Peek("-["))
        {
            return false;
        }

        int doubleClose = _source.IndexOf("]]", _next, StringComparison.Ordinal);
        return doubleClose > 0 && doubleClose == _source.IndexOf(']', _next);
    }

    private CodePointSet ReadEscape()
    {
        if (AtEnd)
        {
            throw new FormatException("It ends in a backslash.");
        }

        int c = ReadCodePoint();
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
        if (char.IsHighSurrogate((char)unit) && !Peek("\\u{") && Take("\\u"))
        {
            char low = (char)ReadHex(4);
            if (char.IsLowSurrogate(low))
            {
                return char.ConvertToUtf32((char)unit, low);
            }
        }

        _next = afterFirst;
        return unit;
    }

    private int ReadHex(int length)
    {
        string digits = _next + length <= _source.Length ? _source.Substring(_next, length) : "";
        _next += length;
        return ParseHex(digits);
    }

    private static int ParseHex(string digits)
    {
        bool isHex = int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int value);
        if (!isHex || value is < 0 or > CodePointSet.MaxCodePoint)
        {
            throw new FormatException("A \\x or \\u escape needs the hexadecimal digits of a character.");
        }

        return value;
    }

    private string ReadUntil(char end)
    {
        int start = _next;
        int found = _source.IndexOf(end, start);
        if (found < 0)
        {
            throw new FormatException($"A '{end}' is missing.");
        }

        _next = found + 1;
        return _source[start..found];
    }

    private int ReadCodePoint()
    {
        if (!char.IsSurrogatePair(_source, _next))
        {
            return _source[_next++];
        }

        int codePoint = char.ConvertToUtf32(_source, _next);
        _next += 2;
        return codePoint;
    }

    private bool Peek(string text) => string.CompareOrdinal(_source, _next, text, 0, text.Length) == 0;

    /// <summary>Moves past <paramref name="text"/> if it comes next.</summary>
    private bool Take(string text)
    {
        if (!Peek(text))
        {
            return false;
        }

        _next += text.Length;
        return true;
    }
}
