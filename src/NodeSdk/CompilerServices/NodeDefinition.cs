using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using NodeSdk.Running;

namespace NodeSdk.CompilerServices;

/// <summary>All that the generator emits for one node class.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class NodeDefinition
{
    /// <summary>The node type as a catalog lists it.</summary>
    public NodeDescriptor Descriptor => field ?? Interlocked.CompareExchange(ref field, new NodeDescriptor(this), null) ?? field;

    /// <summary>Its id, version, category and the like, as a JSON object in UTF-8.</summary>
    public abstract ReadOnlySpan<byte> Metadata { get; }

    /// <summary>The JSON Schema of its parameters, in UTF-8.</summary>
    public abstract ReadOnlySpan<byte> ParameterSchema { get; }

    /// <summary>The JSON Schema of its outputs, in UTF-8.</summary>
    public abstract ReadOnlySpan<byte> OutputSchema { get; }

    /// <summary>The node's class.</summary>
    public abstract Type NodeClass { get; }

    /// <summary>Makes an instance of the node's class.</summary>
    public abstract object CreateNode(IServiceProvider services);

    /// <summary>Makes the step of a plan that calls <paramref name="node"/>.</summary>
    public abstract NodeStep CreateStep(object node);

    /// <summary>Checks a constant for one parameter, and leaves it in the form that binds fastest.</summary>
    public abstract bool TryBindConstant(int parameter, ref Slot slot, ValueChecker checker);

    /// <summary>Whether its parameters have a rule across them.</summary>
    internal abstract bool HasRule { get; }

    /// <summary>What that rule says of constant parameters, or null.</summary>
    internal abstract string? FindBrokenRule(Slot[] slots, int[] places, ValueChecker checker);

    /// <summary>A definition that binds the same parameters, and then stops the run.</summary>
    internal abstract NodeDefinition WithoutNode();

    /// <summary>Binds, calls and stores, for generated code that cannot name the node's types.</summary>
    internal abstract StepOutcome Call(StaticRun run, int node, object instance);
}
