using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>A file of well-formed JSON that a person may have typed. The text is kept so that offsets can become lines and columns.</summary>
internal sealed record JsonFile(string Path, ReadOnlyMemory<byte> Utf8, NodeValue Root, List<Member> RepeatedKeys)
{
    /// <summary>Whether <see cref="Path"/> is where it was read from, rather than only a name.</summary>
    public bool IsOnDisk { get; init; }

    private Outline? Outline { get; init; }

    /// <summary>Like <see cref="Root"/>, but with no array left empty.</summary>
    public NodeValue ReadWhole() => Outline is null ? Root : JsonParser.Parse(Utf8.Span, NodeValue.DepthCeiling, repeatedKeys: []);

    /// <exception cref="GraphException">The bytes are not JSON, or pass a limit.</exception>
    public static JsonFile Parse(ReadOnlyMemory<byte> bytes, string path, GraphLimits limits, Outline? outline = null)
    {
        if (bytes.Length > limits.MaxGraphBytes)
        {
            throw Refuse(ProblemKind.LimitExceeded, limits.GraphTooLarge(), path, TextPosition.Start);
        }

        try
        {
            ReadOnlySpan<byte> utf8 = TextEncodings.ToUtf8(bytes.Span);
            List<Member> repeatedKeys = [];
            NodeValue root = JsonParser.Parse(utf8, limits.MaxJsonDepth, repeatedKeys, outline);
            return new JsonFile(path, utf8 == bytes.Span ? bytes : utf8.ToArray(), root, repeatedKeys) { Outline = outline };
        }
        catch (JsonTextException e)
        {
            ProblemKind kind = e.Fault switch
            {
                JsonFault.Encoding => ProblemKind.Unreadable,
                JsonFault.Limit => ProblemKind.LimitExceeded,
                _ => ProblemKind.MalformedJson,
            };
            throw Refuse(kind, e.Message, path, e.Position);
        }
    }

    public static GraphException Refuse(ProblemKind kind, string message, string path, TextPosition position, Exception? cause = null) =>
        new([Problems.Locate(kind, message, path, position)], cause);

    /// <summary>A fresh list of problems, holding those that parsing found.</summary>
    public Problems StartProblems(Problems? parent = null)
    {
        var problems = new Problems(this, parent);
        Report(RepeatedKeys, problems);
        return problems;
    }

    public int CountOf(NodeValue array) =>
        Outline is not null && Outline.Counts.TryGetValue(array.Offset, out int count) ? count : array.Items.Length;

    /// <summary>Visits the items of one of the file's arrays, whether or not its outline left that empty.</summary>
    public void ForEach(NodeValue array, Problems problems, Action<NodeValue> visit)
    {
        if (CountOf(array) == array.Items.Length)
        {
            Array.ForEach(array.Items, visit);
            return;
        }

        List<Member> repeatedKeys = [];
        JsonParser.ForEachItem(Utf8.Span, array.Offset, repeatedKeys, visit);
        Report(repeatedKeys, problems);
    }

    private static void Report(List<Member> repeatedKeys, Problems problems) =>
        repeatedKeys.ForEach(repeated => problems.Add(ProblemKind.Duplicate, repeated.Offset, JsonSyntaxErrors.RepeatedKey(repeated.Name)));
}
