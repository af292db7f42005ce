using Microsoft.CodeAnalysis.Text;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>
/// Writes the file for one node: its manifest, its definition with the step that a loaded graph calls, and the facade that a generated
/// graph calls.
/// </summary>
internal static class NodeEmitter
{
    private const string HiddenFromEditor =
        "[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)]";

    public static string DefinitionName(string displayName) => Identifiers.Flatten(displayName) + "Definition";

    public static SourceText Emit(NodeModel node)
    {
        var manifest = new Manifest(node);
        string id = Literals.Quote(node.Metadata.Id);
        string json = JsonLiterals.OneLine(manifest.Whole.With("facade", Facade.Describe(node)));
        string generatedNamespace = Identifiers.GeneratedNamespace(node.AssemblyName);
        string facade = $"global::{generatedNamespace}.{Facade.NameOf(node.DisplayName)}";

        CodeWriter code = CodeWriter.StartFile().Gap();
        code.Line($"[assembly: global::NodeSdk.CompilerServices.GeneratedNode({NodeLibraries.ManifestVersion}, {id}, {json})]");
        code.Namespace(generatedNamespace);
        code.Line($"using In = {facade}.In;");
        code.Line($"using Out = {facade}.Out;");
        WriteDefinition(code.Gap(), node, manifest);
        WriteFacade(code.Gap(), node);
        if (node.Method is { } method)
        {
            WriteAttributes(code.Gap(), node);
            code.Line(HiddenFromEditor);
            new MethodNodeEmitter(node, method).Write(code);
        }

        return code.ToSourceText();
    }

    private static void WriteDefinition(CodeWriter code, NodeModel node, Manifest manifest)
    {
        string name = DefinitionName(node.DisplayName);
        WriteAttributes(code, node);
        using (code.Block($"internal sealed class {name} : NodeDefinition<{node.Parameters.Root.Name}, {node.Outputs.Root.Name}>"))
        {
            code.Line($"public static readonly {name} Instance = new();");
            JsonLiterals.WriteUtf8Property(code, "Metadata", manifest.Metadata);
            JsonLiterals.WriteUtf8Property(code, "ParameterSchema", manifest.ParameterSchema);
            JsonLiterals.WriteUtf8Property(code, "OutputSchema", manifest.OutputSchema);
            WriteOverrides(code, node);
            if (!node.Call.IsAsync)
            {
                WriteStep(code, node);
            }
        }
    }

    private static void WriteAttributes(CodeWriter code, NodeModel node)
    {
        code.GeneratedCodeAttribute();
        if (node.UsesObsolete)
        {
            code.Line("[Obsolete(\"Only obsolete code may name what is obsolete as an error.\")]");
        }
    }

    /// <summary>Writes the class that generated graphs call, in this assembly or another.</summary>
    private static void WriteFacade(CodeWriter code, NodeModel node)
    {
        WriteAttributes(code, node);
        code.Line(HiddenFromEditor);
        using (code.Block($"public static class {Facade.NameOf(node.DisplayName)}"))
        {
            string definition = DefinitionName(node.DisplayName);
            code.Line($"public static global::NodeSdk.CompilerServices.NodeDefinition Definition => {definition}.Instance;");
            string access = node.Call.IsPublic ? "public" : "internal";
            new BinderEmitter(node.Parameters).Write(code, access);
            new StoreEmitter(node.Outputs).Write(code, access);
        }
    }

    private static void WriteOverrides(CodeWriter code, NodeModel node)
    {
        string parameters = node.Parameters.Root.Name;
        string outputs = node.Outputs.Root.Name;
        string createNode = $"public override object CreateNode(IServiceProvider services) => new {node.ClassName}";
        string createStep = node.Call.IsAsync ? "CreateAsyncStep" : "new Step";
        string tryBind = $"TryBind(ParameterSlots bag, ValueChecker checker, out {parameters} parameters)";
        const string TryBindConstant = "TryBindConstant(int parameter, ref Slot slot, ValueChecker checker)";

        code.Gap().Line($"public override Type NodeClass => typeof({node.ClassName});");
        code.Gap().Call(createNode, [.. node.Services.Select(service => ResolveService(service, "services"))]);
        code.Gap().Line($"public override NodeStep CreateStep(object node) => {createStep}(({node.ClassName})node);");
        code.Gap().Line($"public override bool {tryBind} => In.TryBind(bag, checker, out parameters);");
        code.Gap().Line($"public override bool {TryBindConstant} => In.TryBindConstant(parameter, ref slot, checker);");
        code.Gap().Line($"public override NodeValue ToJson({parameters} parameters) => In.ToJson(parameters);");
        code.Gap().Line($"public override void Store({outputs} outputs, OutputSlots slots) => Out.Store(outputs, slots);");
    }

    /// <summary>Returns the expression that gets a service from <paramref name="provider"/>.</summary>
    public static string ResolveService(ServiceModel service, string provider)
    {
        string arguments = service.Key is null ? provider : $"{provider}, {service.Key}";
        return service.Kind switch
        {
            ServiceKind.Default => service.Fallback!,
            ServiceKind.Logger => $"NodeServices.Logger<{service.TypeName}>({provider})",
            ServiceKind.Required => $"NodeServices.Require<{service.TypeName}>({arguments})",
            _ => $"NodeServices.Find<{service.TypeName}>({arguments})",
        };
    }

    private static void WriteStep(CodeWriter code, NodeModel node)
    {
        string target = node.Call.IsExplicit ? $"((INode<{node.Parameters.Root.Name}, {node.Outputs.Root.Name}>)node)" : "node";
        code.Gap();
        code.Lines(
            $$"""
            private sealed class Step({{node.ClassName}} node) : NodeStep
            {
                public override StepOutcome Run(RunFrame frame)
                {
                    if (!In.TryBind(Parameters(frame), frame.Checker, out var parameters))
                    {
                        return StepOutcome.Rejected;
                    }

                    var result = {{target}}.Process(parameters, Context(frame));
                    if (result.TryGetOutputs(out var outputs))
                    {
                        Out.Store(outputs, Outputs(frame));
                    }

                    return StepOutcome.From(result);
                }
            }
            """
        );
    }
}
