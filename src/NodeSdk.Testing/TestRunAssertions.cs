using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace NodeSdk.Testing;

/// <summary>
/// Assertions on a <see cref="TestRun"/>. Each throws <see cref="NodeAssertionException"/> if it fails, and otherwise returns the run so
/// that calls can be chained.
/// </summary>
[StackTraceHidden]
public static class TestRunAssertions
{
    /// <summary>Asserts that the run completed.</summary>
    public static TRun AssertCompleted<TRun>(this TRun run)
        where TRun : TestRun => run.AssertStatus(RunStatus.Completed);

    /// <summary>Asserts that the run ended with this status.</summary>
    public static TRun AssertStatus<TRun>(this TRun run, RunStatus status)
        where TRun : TestRun => Expect(run, run.Result.Status == status, $"the status {RunResult.NameOf(status)}");

    /// <summary>Asserts that the run completed, and that this output equals <paramref name="expected"/> as JSON.</summary>
    public static TRun AssertOutput<TRun>(this TRun run, string name, NodeValue expected)
        where TRun : TestRun
    {
        run.AssertCompleted();
        bool matches = run.Result.Outputs.TryGet(name, out NodeValue actual) && actual == expected;
        return Expect(run, matches, $"the output '{name}' to be {expected}");
    }

    /// <summary>Asserts that the run completed with exactly the outputs in this JSON object.</summary>
    public static TRun AssertOutputs<TRun>(this TRun run, string expected)
        where TRun : TestRun
    {
        run.AssertCompleted();
        NodeValue outputs = NodeValue.Parse(expected);
        return Expect(run, run.Result.Outputs.ToNodeValue() == outputs, $"the outputs {outputs}");
    }

    /// <summary>Asserts that the node took these branches, and no other.</summary>
    public static TRun AssertBranch<TRun>(this TRun run, params string[] names)
        where TRun : TestRun
    {
        if (run.Node is not { } node)
        {
            throw new InvalidOperationException(
                "A graph has no branches of its own. Use AssertRan or AssertSkipped on the nodes that follow one."
            );
        }

        run.AssertCompleted();
        IEnumerable<string> plainOutputs = node.Outputs.Where(port => !port.IsBranch).Select(port => port.Name);
        IEnumerable<string> branches = run.Result.Outputs.Select(output => output.Key).Except(plainOutputs);
        var taken = new HashSet<string>(branches, StringComparer.OrdinalIgnoreCase);
        string expected = $"the branches taken to be [{string.Join(", ", names)}]";
        return Expect(run, taken.SetEquals(names), expected, $"they were [{string.Join(", ", taken)}]");
    }

    /// <summary>
    /// Asserts that the run failed or was refused with this code, and with a message that contains <paramref name="message"/>.
    /// </summary>
    public static TRun AssertError<TRun>(this TRun run, string code, string message = "")
        where TRun : TestRun
    {
        bool matches = run.Result.Error is { } error && error.Code == code && error.Message.Contains(message, StringComparison.Ordinal);
        string withMessage = message.Length == 0 ? "" : $" with \"{message}\"";
        return Expect(run, matches, $"the error {code}{withMessage}");
    }

    /// <summary>Asserts that a node logged an entry that contains <paramref name="text"/>, at this level if one is given.</summary>
    public static TRun AssertLogged<TRun>(this TRun run, string text, LogLevel? level = null)
        where TRun : TestRun
    {
        bool isLogged = run.Logs.Any(entry =>
            entry.Message.Contains(text, StringComparison.Ordinal) && (level is null || entry.Level == level)
        );
        string atLevel = level is null ? "" : $" at the level {level}";
        string log = string.Join("; ", run.Logs.Select(entry => $"{entry.Level}: {entry.Message}"));
        return Expect(run, isLogged, $"a log entry with \"{text}\"{atLevel}", $"the log has [{log}]");
    }

    /// <summary>Asserts that this node of the graph completed.</summary>
    public static TRun AssertRan<TRun>(this TRun run, string nodeId)
        where TRun : TestRun => ExpectNode(run, nodeId, "executed");

    /// <summary>Asserts that this node of the graph was skipped.</summary>
    public static TRun AssertSkipped<TRun>(this TRun run, string nodeId)
        where TRun : TestRun => ExpectNode(run, nodeId, "skipped");

    private static TRun ExpectNode<TRun>(TRun run, string nodeId, string status)
        where TRun : TestRun
    {
        WorkflowEvent? last = run.Events.LastOrDefault(e => e.NodePath == nodeId && e.Name.StartsWith("node:", StringComparison.Ordinal));
        string actual = last is null ? "never reached" : last.Name["node:".Length..];
        return Expect(run, actual == status, $"the node '{nodeId}' to be {status}", $"it was {actual}");
    }

    private static TRun Expect<TRun>(TRun run, bool holds, string expected, string? actual = null)
        where TRun : TestRun
    {
        if (!holds)
        {
            actual ??= $"the result was {run}";
            throw new NodeAssertionException($"Expected {expected}, but {actual}.", run.Result.Error?.Exception);
        }

        return run;
    }
}
