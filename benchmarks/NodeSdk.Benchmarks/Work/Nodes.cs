using System.ComponentModel.DataAnnotations;
using NodeSdk;

namespace Benchmarks.Work;

public readonly record struct Number(long Value);

[NodeProcessor("bench:multiply", NodeCategory.Processing)]
public sealed class MultiplyNode : INode<MultiplyNode.Parameters, Number>
{
    public readonly record struct Parameters([Connectable] long Value, [Configurable] long Factor);

    public NodeResult<Number> Process(Parameters p, NodeContext context) => new Number(Arithmetic.Multiply(p.Value, p.Factor));
}

[NodeProcessor("bench:xor-shift", NodeCategory.Processing)]
public sealed class XorShiftNode : INode<XorShiftNode.Parameters, Number>
{
    public readonly record struct Parameters([Connectable] long Value, [Configurable, Range(1, 63)] int Bits);

    public NodeResult<Number> Process(Parameters p, NodeContext context) => new Number(Arithmetic.XorShift(p.Value, p.Bits));
}

[NodeProcessor("bench:rotate", NodeCategory.Processing)]
public sealed class RotateNode : INode<RotateNode.Parameters, Number>
{
    public readonly record struct Parameters([Connectable] long Value, [Configurable, Range(1, 63)] int Bits);

    public NodeResult<Number> Process(Parameters p, NodeContext context) => new Number(Arithmetic.Rotate(p.Value, p.Bits));
}

[NodeProcessor("bench:add-remainder", NodeCategory.Processing)]
public sealed class AddRemainderNode : INode<AddRemainderNode.Parameters, Number>
{
    public readonly record struct Parameters([Connectable] long Value, [Configurable, Range(2, int.MaxValue)] long Modulus);

    public NodeResult<Number> Process(Parameters p, NodeContext context) => new Number(Arithmetic.AddRemainder(p.Value, p.Modulus));
}

[NodeProcessor("bench:parity", NodeCategory.Logic)]
public sealed class ParityNode : INode<ParityNode.Parameters, ParityNode.Outputs>
{
    public readonly record struct Parameters([Connectable] long Value);

    public readonly record struct Outputs(Branch<long> Even = default, Branch<long> Odd = default);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        Arithmetic.IsEven(p.Value) ? new Outputs(Even: Branch.Take(p.Value)) : new Outputs(Odd: Branch.Take(p.Value));
}

[NodeProcessor("bench:fetch", NodeCategory.Integrations)]
public sealed class FetchNode : IAsyncNode<FetchNode.Parameters, Number>
{
    public readonly record struct Parameters([Connectable] long Value, [Configurable] int Index);

    public async ValueTask<NodeResult<Number>> ProcessAsync(Parameters p, NodeContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        return new Number(await Arithmetic.FetchAsync(p.Value, p.Index));
    }
}

[NodeProcessor("bench:sum", NodeCategory.Processing)]
public sealed class SumNode : INode<SumNode.Parameters, Number>
{
    public readonly record struct Parameters([Connectable] long A, [Connectable] long B, [Connectable] long C, [Connectable] long D);

    public NodeResult<Number> Process(Parameters p, NodeContext context) => new Number(p.A + p.B + p.C + p.D);
}
