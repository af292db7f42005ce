using Microsoft.CodeAnalysis.Text;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the file for one node: its manifest, its factory, the step that a plan calls, and the facade with its binder.</summary>
internal static class NodeEmitter
{
    public static string DefinitionName(string displayName) => Identifiers.Flatten(displayName) + "Definition";

    public static SourceText Emit(NodeModel node)
    {
        var manifest = new Manifest(node);
        string name = DefinitionName(node.DisplayName);
        CodeWriter code = CodeWriter.StartFile().Gap();
        code.Line(
            $"[assembly: global::NodeSdk.CompilerServices.GeneratedNode({NodeLibraries.ManifestVersion}, {Literals.Quote(node.Metadata.Id)}, {JsonLiterals.OneLine(manifest.Whole.With("facade", Facade.Describe(node)))})]"
        );
        code.Namespace(Identifiers.GeneratedNamespace(node.AssemblyName));
        string facade = $"global::{Identifiers.GeneratedNamespace(node.AssemblyName)}.{Facade.NameOf(node.DisplayName)}";
        code.Line($"using In = {facade}.In;").Line($"using Out = {facade}.Out;").Gap();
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

        WriteFacade(code.Gap(), node);
        return code.ToSourceText();
    }

    private static void WriteAttributes(CodeWriter code, NodeModel node)
    {
        code.GeneratedCodeAttribute();
        if (node.UsesObsolete)
        {
            code.Line("[Obsolete(\"Only obsolete code may name what is obsolete as an error.\")]");
        }
    }

    /// <summary>What compiled graphs call, in this assembly or another.</summary>
    private static void WriteFacade(CodeWriter code, NodeModel node)
    {
        WriteAttributes(code, node);
        code.Line("[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)]");
        using (code.Block($"public static class {Facade.NameOf(node.DisplayName)}"))
        {
            code.Line(
                $"public static global::NodeSdk.CompilerServices.NodeDefinition Definition => {DefinitionName(node.DisplayName)}.Instance;"
            );
            string access = node.Call.IsPublic ? "public" : "internal";
            new BinderEmitter(node.Parameters).Write(code, access);
            new StoreEmitter(node.Outputs).Write(code, access);
        }
    }

    private static void WriteOverrides(CodeWriter code, NodeModel node)
    {
        (string parameters, string outputs) = (node.Parameters.Root.Name, node.Outputs.Root.Name);
        code.Gap().Line($"public override Type NodeClass => typeof({node.ClassName});");
        code.Gap()
            .Line(
                $"public override object CreateNode(IServiceProvider services) => new {node.ClassName}({(node.Services.Count == 0 ? ");" : "")}"
            );
        code.List([.. node.Services.Select(Resolve)], ",", ");");
        code.Gap()
            .Line(
                $"public override NodeStep CreateStep(object node) => {(node.Call.IsAsync ? "CreateAsyncStep" : "new Step")}(({node.ClassName})node);"
            );
        code.Gap()
            .Line(
                $"public override bool TryBind(ParameterSlots bag, ValueChecker checker, out {parameters} parameters) => In.TryBind(bag, checker, out parameters);"
            );
        code.Gap()
            .Line(
                "public override bool TryBindConstant(int parameter, ref Slot slot, ValueChecker checker) => In.TryBindConstant(parameter, ref slot, checker);"
            );
        code.Gap().Line($"public override NodeValue ToJson({parameters} parameters) => In.ToJson(parameters);");
        code.Gap().Line($"public override void Store({outputs} outputs, OutputSlots slots) => Out.Store(outputs, slots);");
    }

    private static string Resolve(ServiceModel service) =>
        service.Kind switch
        {
            ServiceKind.Default => service.Fallback!,
            ServiceKind.Logger => $"NodeServices.Logger<{service.TypeName}>(services)",
            _ =>
                $"NodeServices.{(service.Kind == ServiceKind.Required ? "Require" : "Find")}<{service.TypeName}>(services{(service.Key is null ? "" : ", " + service.Key)})",
        };

    private static void WriteStep(CodeWriter code, NodeModel node)
    {
        string target = node.Call.IsExplicit ? $"((INode<{node.Parameters.Root.Name}, {node.Outputs.Root.Name}>)node)" : "node";
        using (code.Gap().Block($"private sealed class Step({node.ClassName} node) : NodeStep"))
        using (code.Block("public override StepOutcome Run(RunFrame frame)"))
        {
            code.If("!In.TryBind(Parameters(frame), frame.Checker, out var parameters)", "return StepOutcome.Rejected;");
            code.Gap().Line($"var result = {target}.Process(parameters, Context(frame));");
            code.If("result.TryGetOutputs(out var outputs)", "Out.Store(outputs, Outputs(frame));");
            code.Gap().Line("return StepOutcome.From(result);");
        }
    }
}
