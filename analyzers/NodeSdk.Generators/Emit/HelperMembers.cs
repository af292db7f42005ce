using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>The private methods and fields of one generated class. Each is written once, and only if something asks for it.</summary>
internal sealed class Methods
{
    public const string Inline =
        "[global::System.Runtime.CompilerServices.MethodImpl(global::System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]";

    /// <summary>A value that contains itself must end in an exception, not in a stack overflow that takes the process down.</summary>
    public const string GuardStack = "global::System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();";

    private readonly Identifiers _names = new("TryBind", "TryBindConstant", "ToJson", "Store", "Check", "Create", "In", "Out");
    private readonly Dictionary<(string Role, object Subject), string> _known = [];
    private readonly Queue<Action<CodeWriter>> _unwritten = [];

    /// <summary>The name of the method that does <paramref name="role"/> for <paramref name="subject"/>.</summary>
    public string Get(string role, object subject, string subjectName, Action<CodeWriter, string> write)
    {
        if (!_known.TryGetValue((role, subject), out string? name))
        {
            _known[(role, subject)] = name = _names.Take(role + Identifiers.Pascal(subjectName));
            _unwritten.Enqueue(code => write(code.Gap(), name));
        }

        return name;
    }

    /// <summary>A field that holds a JSON value.</summary>
    public string Constant(string json) =>
        Get("Constant", json, "Value", (code, name) =>
            code.Line($"private static readonly NodeValue {name} = NodeValue.Parse({Literals.Quote(json)});")
        );

    /// <summary>Writing a method may ask for more.</summary>
    public void WriteAll(CodeWriter code)
    {
        while (_unwritten.Count > 0)
        {
            _unwritten.Dequeue()(code);
        }
    }
}
