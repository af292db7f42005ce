namespace NodeSdk.Tests.Binding;

/// <summary>Two echoes in a row, so that a value is read from JSON, handed on typed, and written as JSON again.</summary>
internal static class EveryTypeGraph
{
    public static NodeDescriptor Node { get; } = TestNodes.Own.Find("test:every-type")!;

    private static CompiledGraph Graph { get; } =
        Compile(
            GraphText(
                "{'id':'a','type':'test:every-type'},{'id':'b','type':'test:every-type'}",
                string.Join(" ", Node.Parameters.Select(port => $"inputs.{port}>a.{port} a.{port}>b.{port}")),
                string.Join(" ", Node.Parameters.Select(port => $"{port}=b.{port}")),
                string.Join(",", Node.Parameters.Select(port => $"'{port}':{{'optional':true}}"))
            )
        );

    public static Task<RunResult> RunAsync(string port, NodeValue value) => Graph.RunAsync(NodeValue.CreateObject((port, value)));
}
