using NodeSdk.Generators.Emit;

namespace NodeSdk.Generators.Graphs;

/// <summary>
/// Writes the straight-line body of a graph. Values pass from node to node in locals. Each is also stored in a field, which is
/// read only by the next part, and by the scheduler if it has to take over.
/// </summary>
internal sealed class OrderEmitter(GraphCode graph, string nodesClass)
{
    /// <summary>The JIT stops inlining in a method that has grown too large, so the body is cut into parts of this many nodes.</summary>
    private const int NodesPerPart = 8;

    private const string Token = "global::System.Threading.CancellationToken token";

    /// <summary>Writes a call, and the statement that leaves the straight-line body unless the call completes.</summary>
    public static void WriteCallOrReturn(CodeWriter code, string call)
    {
        code.Line($"outcome = {call};");
        code.Line("if (!outcome.IsCompleted) return outcome;");
    }

    /// <summary>Returns the statement that begins a node's turn.</summary>
    public static string Enter(StepCode step) => $"if (!Enter({step.Node.Index}, token)) {StepEmitter.Skip}";

    public void Write(CodeWriter code)
    {
        StepCode[][] parts = [.. graph.Steps.GroupBy(step => step.Node.Index / NodesPerPart).Select(part => part.ToArray())];
        using (code.Gap().Block($"protected override StepOutcome RunInOrder({Token})"))
        {
            WriteCallsOfParts(code, [.. parts.Select(part => $"From{part[0].Name}(nodes, token)")]);
        }

        foreach (StepCode[] part in parts)
        {
            WritePart(code, part);
        }
    }

    private static void WriteCallsOfParts(CodeWriter code, string[] calls)
    {
        if (calls.Length > 1)
        {
            code.Line("StepOutcome outcome;");
        }

        for (int i = 0; i < calls.Length - 1; i++)
        {
            WriteCallOrReturn(code, calls[i]);
        }

        code.Line(calls.Length == 0 ? StepEmitter.Skip : $"return {calls[^1]};");
    }

    private void WritePart(CodeWriter code, StepCode[] part)
    {
        code.Gap().Line(Snippets.NoInlining);
        using (code.Block($"private StepOutcome From{part[0].Name}({nodesClass} nodes, {Token})"))
        {
            code.Line("StepOutcome outcome;");
            Identifiers locals = StepEmitter.CreateLocals();
            foreach (StepCode step in part)
            {
                WriteStep(code.Gap(), step, locals);
            }

            code.Gap().Line(StepEmitter.Skip);
        }

        // The locals end with the method, so later code reads the fields.
        foreach (StepCode step in part)
        {
            step.Locals = null;
        }
    }

    private void WriteStep(CodeWriter code, StepCode step, Identifiers locals)
    {
        code.Line($"// {ValueLiterals.CommentText(step.Node.ToString())}");
        if (step.IsDirect)
        {
            new StepEmitter(graph, step, locals).WriteInline(code);
            return;
        }

        string run = $"Run{step.Name}(nodes)";
        code.Line(Enter(step));
        WriteCallOrReturn(code, step.Node.Policy.TimeoutMs is null ? run : $"StopClock({run})");
    }
}
