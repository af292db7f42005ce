using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Tests;

/// <summary>Builds small graphs over the test nodes. JSON may be written with single quotes.</summary>
internal static class TestGraphs
{
    public static NodeValue Value(string json) => NodeValue.Parse(json.Replace('\'', '"'));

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

    public static CompiledGraph Compile(string text, Script? script = null, GraphOptions? options = null) =>
        Graph
            .Parse(text)
            .Compile(
                TestNodes.All,
                (options ?? new()) with
                {
                    Services = options?.Services ?? new ServiceCollection().AddSingleton(script ?? new Script()).BuildServiceProvider(),
                }
            );

    public static Task<RunResult> Run(string text, string inputs = "{}", Script? script = null) =>
        Compile(text, script).RunAsync(Value(inputs));

    public static IReadOnlyList<GraphDiagnostic> Diagnose(string text) => Graph.Parse(text.Replace('\'', '"')).Check(TestNodes.All);

    public static void AssertOutputs(string expected, RunResult result)
    {
        Assert.True(result.Status == RunStatus.Completed, result.ToString());
        Assert.Equal(Value(expected), result.Outputs.ToNodeValue());
    }

    /// <summary>Each of an error's problems as <c>path:constraint</c>.</summary>
    public static string[] Broken(NodeError? error) =>
        [.. error!.Details["problems"].GetArray().Select(problem => $"{problem["path"].GetString()}:{problem["constraint"].GetString()}")];

    private static string Join(string list, char separator, Func<string, string, string> format) =>
        string.Join(
            ", ",
            list.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(item => item.Split(separator))
                .Select(ends => format(ends[0], ends[1]))
        );
}
