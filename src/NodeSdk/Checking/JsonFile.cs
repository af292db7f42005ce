using NodeSdk.Json;

namespace NodeSdk.Checking;

/// <summary>A file of well-formed JSON that a person may have typed. The text is kept so that offsets can become lines and columns.</summary>
internal sealed record JsonFile(string Path, ReadOnlyMemory<byte> Utf8, NodeValue Root, List<Member> RepeatedKeys)
{
    /// <exception cref="GraphException">The bytes are not JSON, or pass a limit.</exception>
    public static JsonFile Parse(ReadOnlyMemory<byte> bytes, string path, GraphLimits limits)
    {
        if (bytes.Length > limits.MaxGraphBytes)
        {
            throw Refuse(ProblemKind.LimitExceeded, limits.GraphTooLarge(), path, TextPosition.Start);
        }

        try
        {
            ReadOnlySpan<byte> utf8 = TextEncodings.ToUtf8(bytes.Span);
            List<Member> repeatedKeys = [];
            NodeValue root = JsonParser.Parse(utf8, limits.MaxJsonDepth, repeatedKeys);
            return new JsonFile(path, utf8 == bytes.Span ? bytes : utf8.ToArray(), root, repeatedKeys);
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
    public Problems StartProblems()
    {
        var problems = new Problems();
        foreach (Member repeated in RepeatedKeys)
        {
            problems.Add(ProblemKind.Duplicate, repeated.Offset, JsonSyntaxErrors.RepeatedKey(repeated.Name));
        }

        return problems;
    }
}
