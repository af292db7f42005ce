using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the node class around a static method. All else that is generated for the node sees only that class.</summary>
internal sealed class MethodNodeEmitter(NodeModel node, MethodModel method)
{
    private const string Tasks = "global::System.Threading.Tasks";

    private string Parameters => node.Parameters.Root.Name;

    private string Outputs => node.Outputs.Root.Name;

    private string Result => $"NodeResult<{Outputs}>";

    public void Write(CodeWriter code)
    {
        string contract = $"{(node.Call.IsAsync ? "IAsyncNode" : "INode")}<{Parameters}, {Outputs}>";
        using (code.Block($"{(node.Call.IsPublic ? "public" : "internal")} sealed class {method.ClassName} : {contract}"))
        {
            string call = $"{method.FullName}({string.Join(", ", method.Arguments.Select(ArgumentOf))})";
            if (node.Call.IsAsync)
            {
                WriteProcessAsync(code, call);
            }
            else
            {
                WriteProcess(code, call);
            }

            WriteStruct(code.Gap(), "Parameters", node.Parameters.Root);
            if (method.Returns is ReturnKind.Value or ReturnKind.ResultOfValue)
            {
                WriteStruct(code.Gap(), "Outputs", node.Outputs.Root);
            }
        }
    }

    private static string ArgumentOf(MethodArgument argument) =>
        argument switch
        {
            { Service: { } service } => NodeEmitter.ResolveService(service, "context.CallServices"),
            _ => argument.Expression!,
        };

    private static void WriteStruct(CodeWriter code, string name, RecordModel record)
    {
        string parameters = string.Join(", ", record.Members.Select((member, i) => $"{member.DeclaredType} value{i}"));
        using (code.Block($"public readonly struct {name}({parameters})"))
        {
            for (int i = 0; i < record.Members.Count; i++)
            {
                code.Line($"public readonly {record.Members[i].DeclaredType} {record.Members[i].Name} = value{i};");
            }
        }
    }

    private void WriteProcess(CodeWriter code, string call)
    {
        code.Line(Snippets.AggressiveInlining);
        using (code.Block($"public {Result} Process({Parameters} p, NodeContext context)"))
        {
            WriteReturn(code, call, "{0}");
        }
    }

    /// <summary>Writes a method that is not <c>async</c>, so that a call that completes at once allocates nothing in any build.</summary>
    private void WriteProcessAsync(CodeWriter code, string call)
    {
        using (code.Block($"public {Tasks}.ValueTask<{Result}> ProcessAsync({Parameters} p, NodeContext context)"))
        {
            code.Line($"var call = {call};");
            code.If("!call.IsCompletedSuccessfully", "return AwaitAsync(call);").Gap();
            WriteReturn(code, "call.GetAwaiter().GetResult()", $"new(({Result})({{0}}))");
        }

        using (code.Gap().Block($"private static async {Tasks}.ValueTask<{Result}> AwaitAsync({method.ReturnType} call)"))
        {
            WriteReturn(code, "await call.ConfigureAwait(false)", "{0}");
        }
    }

    /// <summary>Writes the statements that turn what the method returned into the node's result, and put that into a template.</summary>
    private void WriteReturn(CodeWriter code, string returned, string template)
    {
        string result = returned;
        switch (method.Returns)
        {
            case ReturnKind.Nothing:
                code.Line($"{returned};");
                result = "None.Value";
                break;
            case ReturnKind.Value:
                result = $"new Outputs({returned})";
                break;
            case ReturnKind.ResultOfValue:
                code.Line($"var result = {returned};");
                string passOn = $"MethodResults.PassOn<{node.Outputs.Root.Members[0].DeclaredType}, Outputs>(result)";
                result = $"result.TryGetOutputs(out var value) ? new Outputs(value) : {passOn}";
                break;
        }

        code.Line($"return {template.Replace("{0}", result)};");
    }
}
