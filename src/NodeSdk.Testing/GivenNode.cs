using System.Diagnostics.CodeAnalysis;
using NodeSdk.CompilerServices;

namespace NodeSdk.Testing;

/// <summary>
/// Stands in for a node's definition, to run the test's own instance and keep its typed outputs. The real binder
/// still checks the parameters, but the node gets the very objects that the test made.
/// </summary>
internal sealed class GivenNode<TParameters, TOutputs>(
    NodeDefinition<TParameters, TOutputs> generated, TParameters given, Func<TParameters, NodeContext, ValueTask<NodeResult<TOutputs>>> process)
    : NodeDefinition<TParameters, TOutputs>, IAsyncNode<TParameters, TOutputs>
{
    public TOutputs Outputs { get; private set; } = default!;

    public override ReadOnlySpan<byte> Metadata => generated.Metadata;

    public override ReadOnlySpan<byte> ParameterSchema => generated.ParameterSchema;

    public override ReadOnlySpan<byte> OutputSchema => generated.OutputSchema;

    public override Type NodeClass => generated.NodeClass;

    public ValueTask<NodeResult<TOutputs>> ProcessAsync(TParameters p, NodeContext context) => process(given, context);

    public override object CreateNode(IServiceProvider services) => this;

    public override NodeStep CreateStep(object node) => CreateAsyncStep(this);

    public override bool TryBindConstant(int parameter, ref Slot slot, ValueChecker checker) => generated.TryBindConstant(parameter, ref slot, checker);

    public override bool TryBind(ParameterSlots bag, ValueChecker checker, [MaybeNullWhen(false)] out TParameters parameters) => generated.TryBind(bag, checker, out parameters);

    public override NodeValue ToJson(TParameters parameters) => generated.ToJson(parameters);

    public override void Store(TOutputs outputs, OutputSlots slots)
    {
        generated.Store(outputs, slots);
        Outputs = outputs;
    }
}
