namespace NodeSdk.Generators.Emit;

/// <summary>Writes JSON into C# as raw string literals, so that it reads as JSON.</summary>
internal static class JsonLiterals
{
    private const int MaxLineLength = 130;

    /// <summary>Returns a literal on one line. JSON escapes its quotes and line breaks, so nothing in it can end that early.</summary>
    public static string OneLine(NodeValue json) =>
        json.Depth > 0 ? $"\"\"\"{json.ToJsonString()}\"\"\"" : Parsing.Literals.Quote(json.ToJsonString());

    public static void WriteUtf8Property(CodeWriter code, string name, NodeValue json)
    {
        code.Gap().Line($"public override ReadOnlySpan<byte> {name} => \"\"\"");
        foreach (string line in Lines(json, "", MaxLineLength))
        {
            code.Indented(line);
        }

        code.Indented("\"\"\"u8;");
    }

    /// <summary>Lays a value out in lines. An object takes a line for each member, unless it is nested and fits on one.</summary>
    private static IEnumerable<string> Lines(NodeValue json, string prefix, int room)
    {
        bool fitsOnOneLine = prefix.Length > 0 && json.Size < room && prefix.Length + json.ToSpacedJson().Length <= room;
        if (json.Members.Length == 0 || fitsOnOneLine)
        {
            return [prefix + json.ToSpacedJson()];
        }

        List<string> lines = [prefix + "{"];
        foreach (Values.Member member in json.Members)
        {
            if (lines.Count > 1)
            {
                lines[^1] += ",";
            }

            lines.AddRange(Lines(member.Value, $"{(NodeValue)member.Name}: ", room - 2).Select(line => "  " + line));
        }

        return [.. lines, "}"];
    }
}
