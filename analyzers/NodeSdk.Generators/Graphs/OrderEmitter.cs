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

    /// <summary>The statement that makes a call, and leaves the straight line unless it completes.</summary>
    public static string Expect(string call) => $"if (!(outcome = {call}).IsCompleted) return outcome;";

    /// <summary>The statement that begins a node's turn.</summary>
    public static string Enter(StepCode step) => $"if (!Enter({step.Node.Index}, token)) {StepEmitter.Skip}";

    public void Write(CodeWriter code)
    {
        StepCode[][] parts = [.. graph.Steps.GroupBy(step => step.Node.Index / NodesPerPart).Select(part => part.ToArray())];
        using (code.Gap().Block($"protected override StepOutcome RunInOrder({Token})"))
        {
            code.Line("StepOutcome outcome = default;");
            Array.ForEach(parts, part => code.Line(Expect($"From{part[0].Name}(nodes, token)")));
            code.Line("return outcome;");
        }

        Array.ForEach(parts, part => WritePart(code, part));
    }

    private void WritePart(CodeWriter code, StepCode[] part)
    {
        code.Gap()
            .Line(
                "[global::System.Runtime.CompilerServices.MethodImpl(global::System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]"
            );
        using (code.Block($"private StepOutcome From{part[0].Name}({nodesClass} nodes, {Token})"))
        {
            code.Line("StepOutcome outcome;");
            Identifiers locals = StepEmitter.CreateLocals();
            foreach (StepCode step in part)
            {
                code.Gap().Line($"// {ValueLiterals.CommentText(step.Node.ToString())}");
                if (step.IsDirect)
                {
                    new StepEmitter(graph, step, locals).WriteInLine(code);
                }
                else
                {
                    code.Line(Enter(step))
                        .Line(Expect(step.Node.Policy.TimeoutMs is null ? $"Run{step.Name}(nodes)" : $"StopClock(Run{step.Name}(nodes))"));
                }
            }

            code.Gap().Line(StepEmitter.Skip);
        }

        Array.ForEach(part, step => step.Locals = null);
    }
}
