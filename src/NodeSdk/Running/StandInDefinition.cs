using System.Diagnostics.CodeAnalysis;
using NodeSdk.CompilerServices;

namespace NodeSdk.Running;

/// <summary>A definition with a node type's real schemas and binder, which calls a delegate in place of the node.</summary>
internal sealed class StandInDefinition<TParameters, TOutputs>(
    NodeDefinition<TParameters, TOutputs> generated,
    Func<TParameters, NodeContext, ValueTask<NodeResult<TOutputs>>> process,
    IPreparable? preparable = null
) : NodeDefinition<TParameters, TOutputs>, IAsyncNode<TParameters, TOutputs>, IPreparable
{
    public override ReadOnlySpan<byte> Metadata => generated.Metadata;

    public override ReadOnlySpan<byte> ParameterSchema => generated.ParameterSchema;

    public override ReadOnlySpan<byte> OutputSchema => generated.OutputSchema;

    public override Type NodeClass => generated.NodeClass;

    internal override bool CanBeRegistered => false;

    public ValueTask<NodeResult<TOutputs>> ProcessAsync(TParameters p, NodeContext context) => process(p, context);

    public void Prepare(NodePreparation preparation) => preparable?.Prepare(preparation);

    public override object CreateNode(IServiceProvider services) => this;

    public override NodeStep CreateStep(object node) => CreateAsyncStep(this);

    public override bool TryBindConstant(int parameter, ref Slot slot, ValueChecker checker) =>
        generated.TryBindConstant(parameter, ref slot, checker);

    public override bool TryBind(ParameterSlots bag, ValueChecker checker, [MaybeNullWhen(false)] out TParameters parameters) =>
        generated.TryBind(bag, checker, out parameters);

    public override NodeValue ToJson(TParameters parameters) => generated.ToJson(parameters);

    public override void Store(TOutputs outputs, OutputSlots slots) => generated.Store(outputs, slots);
}
