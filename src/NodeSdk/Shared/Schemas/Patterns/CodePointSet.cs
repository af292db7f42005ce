using System.Globalization;
using System.Text;

namespace NodeSdk.Schemas;

/// <summary>A set of Unicode code points, as sorted ranges that do not touch.</summary>
internal sealed class CodePointSet
{
    public const int MaxCodePoint = 0x10FFFF;

    public static readonly CodePointSet Digits = Of('0', '9');
    public static readonly CodePointSet WordCharacters = new([('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]);
    public static readonly CodePointSet LineBreaks = new([('\n', '\n'), ('\r', '\r'), (0x2028, 0x2029)]);
    public static readonly CodePointSet Spaces = new([
        ('\t', '\r'),
        (' ', ' '),
        (0xA0, 0xA0),
        (0x1680, 0x1680),
        (0x2000, 0x200A),
        (0x2028, 0x2029),
        (0x202F, 0x202F),
        (0x205F, 0x205F),
        (0x3000, 0x3000),
        (0xFEFF, 0xFEFF),
    ]);

    private readonly List<(int First, int Last)> _ranges;

    private CodePointSet(List<(int First, int Last)> ranges) => _ranges = ranges;

    /// <summary>The set's code point if it has exactly one; otherwise null.</summary>
    public int? Single => _ranges is [var only] && only.First == only.Last ? only.First : null;

    public static CodePointSet Of(int first, int last) => new([(first, last)]);

    public static CodePointSet Where(Func<int, bool> contains)
    {
        List<(int First, int Last)> ranges = [];
        for (int c = 0; c <= MaxCodePoint; c++)
        {
            if (contains(c))
            {
                Append(ranges, c, c);
            }
        }

        return new(ranges);
    }

    public static CodePointSet Union(List<CodePointSet> sets)
    {
        List<(int First, int Last)> all = [];
        foreach (CodePointSet set in sets.Distinct())
        {
            all.AddRange(set._ranges);
        }

        all.Sort((a, b) => a.First - b.First);
        List<(int First, int Last)> merged = [];
        foreach ((int first, int last) in all)
        {
            Append(merged, first, last);
        }

        return new(merged);
    }

    public CodePointSet Complement()
    {
        List<(int First, int Last)> gaps = [];
        int next = 0;
        foreach ((int first, int last) in _ranges)
        {
            Append(gaps, next, first - 1);
            next = last + 1;
        }

        Append(gaps, next, MaxCodePoint);
        return new(gaps);
    }

    /// <summary>Writes a .NET pattern that matches one code point of the set: one char, or a whole surrogate pair.</summary>
    public string ToRegex()
    {
        var basic = new StringBuilder();
        var pairs = new StringBuilder();
        foreach ((int first, int last) in _ranges)
        {
            basic.Append(Range(first, Math.Min(last, 0xD7FF)));
            basic.Append(Range(Math.Max(first, 0xE000), Math.Min(last, 0xFFFF)));
            AppendSurrogatePairs(pairs, Math.Max(first, 0x10000), last);
        }

        string single = basic.Length == 0 ? @"[^\u0000-\uFFFF]" : $"[{basic}]";
        return pairs.Length == 0 ? single : $"(?:{single}{pairs})";
    }

    /// <summary>Appends alternatives that match a range of code points above U+FFFF.</summary>
    private static void AppendSurrogatePairs(StringBuilder pattern, int first, int last)
    {
        int start = first;
        while (start <= last)
        {
            // Each alternative covers either whole blocks of 1,024 that share a range of high surrogates, or part of one block.
            bool coversWholeBlocks = (start & 0x3FF) == 0 && last - start >= 0x3FF;
            int end = coversWholeBlocks ? ((last + 1) & ~0x3FF) - 1 : Math.Min(last, start | 0x3FF);
            string from = char.ConvertFromUtf32(start);
            string to = char.ConvertFromUtf32(end);
            pattern.Append("|[").Append(Range(from[0], to[0])).Append("][").Append(Range(from[1], to[1])).Append(']');
            start = end + 1;
        }
    }

    private static string Range(int first, int last)
    {
        if (first > last)
        {
            return "";
        }

        return first == last ? Escape(first) : $"{Escape(first)}-{Escape(last)}";
    }

    private static string Escape(int unit) => @"\u" + unit.ToString("X4", CultureInfo.InvariantCulture);

    /// <summary>Adds a range at the end of a sorted list, merging it with the last one if they touch.</summary>
    private static void Append(List<(int First, int Last)> ranges, int first, int last)
    {
        if (ranges is [.., var previous] && first <= previous.Last + 1)
        {
            ranges[^1] = (previous.First, Math.Max(previous.Last, last));
        }
        else if (first <= last)
        {
            ranges.Add((first, last));
        }
    }
}
