using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>
/// A file of well-formed JSON that a person may have typed. The text is kept so that offsets can become lines and columns.
/// </summary>
internal sealed record JsonFile(string Path, ReadOnlyMemory<byte> Utf8, NodeValue Root, List<Member> RepeatedKeys)
{
    /// <summary>Whether <see cref="Path"/> is where it was read from, rather than only a name.</summary>
    public bool IsOnDisk { get; init; }

    private DeferredArrays? DeferredArrays { get; init; }

    /// <summary>Returns the whole document. Unlike <see cref="Root"/>, it has the items of the deferred arrays.</summary>
    public NodeValue ReadWhole() => DeferredArrays is null ? Root : JsonParser.Parse(Utf8.Span, NodeValue.MaxDepth, repeatedKeys: []);

    /// <summary>Parses a file's bytes, in any Unicode encoding.</summary>
    /// <exception cref="GraphException">The bytes are not JSON, or pass a limit.</exception>
    public static JsonFile Parse(ReadOnlyMemory<byte> bytes, string path, GraphLimits limits, DeferredArrays? deferred = null)
    {
        if (bytes.Length > limits.MaxGraphBytes)
        {
            throw Refuse(ProblemKind.LimitExceeded, limits.GraphTooLarge(), path, TextPosition.Start);
        }

        try
        {
            ReadOnlySpan<byte> utf8 = TextEncodings.ToUtf8(bytes.Span);
            List<Member> repeatedKeys = [];
            NodeValue root = JsonParser.Parse(utf8, limits.MaxJsonDepth, repeatedKeys, deferred);
            return new JsonFile(path, utf8 == bytes.Span ? bytes : utf8.ToArray(), root, repeatedKeys) { DeferredArrays = deferred };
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

    /// <summary>Creates the exception for a file that cannot be checked at all.</summary>
    public static GraphException Refuse(ProblemKind kind, string message, string path, TextPosition position, Exception? cause = null) =>
        new([Problems.Locate(kind, message, path, position)], cause);

    /// <summary>Starts a new list of the file's problems, which holds those that parsing found.</summary>
    public Problems StartProblems(Problems? parent = null)
    {
        var problems = new Problems(this, parent);
        ReportRepeatedKeys(RepeatedKeys, problems);
        return problems;
    }

    /// <summary>Counts the items of one of the file's arrays, whether or not it was deferred.</summary>
    public int CountOf(NodeValue array) =>
        DeferredArrays is not null && DeferredArrays.Counts.TryGetValue(array.Offset, out int count) ? count : array.Items.Length;

    /// <summary>Visits the items of one of the file's arrays, whether or not it was deferred.</summary>
    public void VisitItems(NodeValue array, Problems problems, Action<NodeValue> visit)
    {
        if (CountOf(array) == array.Items.Length)
        {
            foreach (NodeValue item in array.Items)
            {
                visit(item);
            }

            return;
        }

        List<Member> repeatedKeys = [];
        JsonParser.ForEachItem(Utf8.Span, array.Offset, repeatedKeys, visit);
        ReportRepeatedKeys(repeatedKeys, problems);
    }

    private static void ReportRepeatedKeys(List<Member> repeatedKeys, Problems problems)
    {
        foreach (Member repeated in repeatedKeys)
        {
            problems.Add(ProblemKind.Duplicate, repeated.Offset, JsonSyntaxErrors.RepeatedKey(repeated.Name));
        }
    }
}
