using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace NodeSdk.Testing;

/// <summary>Assertions on a <see cref="TestRun"/>. Each throws <see cref="NodeAssertionException"/>, or returns the run for the next.</summary>
[StackTraceHidden]
public static class TestRunAssertions
{
    /// <summary>The run completed.</summary>
    public static TRun AssertCompleted<TRun>(this TRun run)
        where TRun : TestRun => run.AssertStatus(RunStatus.Completed);

    /// <summary>The run ended with this status.</summary>
    public static TRun AssertStatus<TRun>(this TRun run, RunStatus status)
        where TRun : TestRun => Expect(run, run.Result.Status == status, $"the status {RunResult.NameOf(status)}");

    /// <summary>The run completed, and this output equals <paramref name="expected"/> as JSON.</summary>
    public static TRun AssertOutput<TRun>(this TRun run, string name, NodeValue expected)
        where TRun : TestRun =>
        Expect(
            run,
            run.AssertCompleted().Result.Outputs.TryGet(name, out NodeValue actual) && actual == expected,
            $"the output '{name}' to be {expected}"
        );

    /// <summary>The run completed with exactly the outputs in this JSON object.</summary>
    public static TRun AssertOutputs<TRun>(this TRun run, string expected)
        where TRun : TestRun =>
        Expect(
            run,
            run.AssertCompleted().Result.Outputs.ToNodeValue() == NodeValue.Parse(expected),
            $"the outputs {NodeValue.Parse(expected)}"
        );

    /// <summary>The node took these branches, and no other.</summary>
    public static TRun AssertBranch<TRun>(this TRun run, params string[] names)
        where TRun : TestRun
    {
        NodeDescriptor node = run.Node
            ?? throw new InvalidOperationException(
                "A graph has no branches of its own. Use AssertRan or AssertSkipped on the nodes that follow one."
            );
        HashSet<string> taken = new(
            run.AssertCompleted()
                .Result.Outputs.Select(output => output.Key)
                .Except(node.Outputs.Where(port => !port.IsBranch).Select(port => port.Name)),
            StringComparer.OrdinalIgnoreCase
        );
        return Expect(
            run,
            taken.SetEquals(names),
            $"the branches taken to be [{string.Join(", ", names)}]",
            $"they were [{string.Join(", ", taken)}]"
        );
    }

    /// <summary>The run failed or was refused with this code, and with a message that contains <paramref name="message"/>.</summary>
    public static TRun AssertError<TRun>(this TRun run, string code, string message = "")
        where TRun : TestRun =>
        Expect(
            run,
            run.Result.Error is { } error && error.Code == code && error.Message.Contains(message, StringComparison.Ordinal),
            $"the error {code}{(message.Length == 0 ? "" : $" with \"{message}\"")}"
        );

    /// <summary>Something was logged that contains <paramref name="text"/>, at this level if one is given.</summary>
    public static TRun AssertLogged<TRun>(this TRun run, string text, LogLevel? level = null)
        where TRun : TestRun =>
        Expect(
            run,
            run.Logs.Any(entry => entry.Message.Contains(text, StringComparison.Ordinal) && entry.Level == (level ?? entry.Level)),
            $"a log entry with \"{text}\"{(level is null ? "" : $" at the level {level}")}",
            $"the log has [{string.Join("; ", run.Logs.Select(entry => $"{entry.Level}: {entry.Message}"))}]"
        );

    /// <summary>This node of the graph completed.</summary>
    public static TRun AssertRan<TRun>(this TRun run, string nodeId)
        where TRun : TestRun => ExpectNode(run, nodeId, "executed");

    /// <summary>This node of the graph was skipped.</summary>
    public static TRun AssertSkipped<TRun>(this TRun run, string nodeId)
        where TRun : TestRun => ExpectNode(run, nodeId, "skipped");

    private static TRun ExpectNode<TRun>(TRun run, string nodeId, string status)
        where TRun : TestRun
    {
        string actual = run.Events.LastOrDefault(e => e.NodePath == nodeId && e.Name.StartsWith("node:", StringComparison.Ordinal))
            ?.Name["node:".Length..]
            ?? "never reached";
        return Expect(run, actual == status, $"the node '{nodeId}' to be {status}", $"it was {actual}");
    }

    private static TRun Expect<TRun>(TRun run, bool holds, string expected, string? actual = null)
        where TRun : TestRun =>
        holds
            ? run
            : throw new NodeAssertionException(
                $"Expected {expected}, but {actual ?? $"the result was {run}"}.",
                run.Result.Error?.Exception
            );
}
