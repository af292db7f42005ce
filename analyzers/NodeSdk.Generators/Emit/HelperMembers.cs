using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Collects the private methods and fields of one generated class. Each is written once, and only if it is asked for.</summary>
internal sealed class HelperMembers
{
    private readonly Identifiers _names = new("TryBind", "TryBindConstant", "ToJson", "Store", "Check", "Create", "In", "Out");
    private readonly Dictionary<(string Role, object Subject), string> _known = [];
    private readonly Queue<Action<CodeWriter>> _unwritten = [];

    /// <summary>Returns the name of a member, and queues it for writing if it is new.</summary>
    /// <param name="role">What the member does, such as <c>Read</c>. Its name starts with this.</param>
    /// <param name="subject">What it does that for. Equal subjects share a member.</param>
    /// <param name="subjectName">The rest of its name.</param>
    /// <param name="write">Writes the member under the name that it is given.</param>
    public string GetOrAdd(string role, object subject, string subjectName, Action<CodeWriter, string> write)
    {
        if (_known.TryGetValue((role, subject), out string? existing))
        {
            return existing;
        }

        string name = _names.Take(role + Identifiers.Pascal(subjectName));
        _known[(role, subject)] = name;
        _unwritten.Enqueue(code => write(code.Gap(), name));
        return name;
    }

    /// <summary>Returns the name of a field that holds a JSON value.</summary>
    public string Constant(string json) =>
        GetOrAdd("Constant", json, "Value", (code, name) =>
            code.Line($"private static readonly NodeValue {name} = NodeValue.Parse({Literals.Quote(json)});")
        );

    /// <summary>Writes every queued member, including those that are asked for along the way.</summary>
    public void WriteAll(CodeWriter code)
    {
        while (_unwritten.Count > 0)
        {
            Action<CodeWriter> write = _unwritten.Dequeue();
            write(code);
        }
    }
}
