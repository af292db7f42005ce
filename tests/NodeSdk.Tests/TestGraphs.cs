using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Tests;

/// <summary>Builds small graphs over the test nodes. JSON may be written with single quotes.</summary>
internal static class TestGraphs
{
    public static NodeValue Value(string json) => NodeValue.Parse(json.Replace('\'', '"'));

    /// <summary>Writes the text of a graph file from a short notation.</summary>
    /// <param name="nodes">The entries of "nodes".</param>
    /// <param name="edges">Edges as <c>a.x>b.y</c>, separated by spaces.</param>
    /// <param name="outputs">Outputs as <c>name=a.x</c>, separated by spaces.</param>
    /// <param name="inputs">The members of "inputs".</param>
    public static string GraphText(string nodes, string edges = "", string outputs = "", string inputs = "") =>
        $$"""
            {
              'inputs': { {{inputs}} },
              'nodes': [ {{nodes}} ],
              'edges': [ {{Join(edges, '>', (from, to) => $"{{ 'from': '{from}', 'to': '{to}' }}")}} ],
              'outputs': { {{Join(outputs, '=', (name, from) => $"'{name}': '{from}'")}} }
            }
            """.Replace('\'', '"');

    /// <summary>Loads a graph over the test nodes. Unless the options bring their own services, its nodes follow the script.</summary>
    public static CompiledGraph Compile(string text, Script? script = null, GraphOptions? options = null)
    {
        options ??= new GraphOptions();
        IServiceProvider services = options.Services ?? new ServiceCollection().AddSingleton(script ?? new Script()).BuildServiceProvider();
        return Graph.Parse(text).Compile(TestNodes.All, options with { Services = services });
    }

    public static Task<RunResult> Run(string text, string inputs = "{}", Script? script = null) =>
        Compile(text, script).RunAsync(Value(inputs));

    public static IReadOnlyList<GraphDiagnostic> Diagnose(string text) => Graph.Parse(text.Replace('\'', '"')).Check(TestNodes.All);

    public static void AssertOutputs(string expected, RunResult result)
    {
        Assert.True(result.Status == RunStatus.Completed, result.ToString());
        Assert.Equal(Value(expected), result.Outputs.ToNodeValue());
    }

    /// <summary>Lists each of an error's problems as <c>path:constraint</c>.</summary>
    public static string[] Broken(NodeError? error) =>
        [.. error!.Details["problems"].GetArray().Select(problem => $"{problem["path"].GetString()}:{problem["constraint"].GetString()}")];

    /// <summary>Creates arrays within arrays, <paramref name="depth"/> levels deep.</summary>
    public static NodeValue NestedArrays(int depth)
    {
        NodeValue value = NodeValue.Null;
        for (int level = 0; level < depth; level++)
        {
            value = NodeValue.CreateArray(value);
        }

        return value;
    }

    private static string Join(string list, char separator, Func<string, string, string> format)
    {
        IEnumerable<string[]> pairs = list.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(item => item.Split(separator));
        return string.Join(", ", pairs.Select(pair => format(pair[0], pair[1])));
    }
}
