using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Tests.Conformance;

/// <summary>Outputs the values that its parameters resolved to. The classes below are the fixtures' parameter schemas, in C#.</summary>
public abstract class Resolving<TParameters> : INode<TParameters, Resolved>
{
    public NodeResult<Resolved> Process(TParameters p, NodeContext context) => new Resolved(context.Parameters.ToNodeValue());
}

public readonly record struct Resolved(NodeValue Values);

[NodeProcessor("flowdrop:defaults", NodeCategory.Custom)]
public sealed class EveryDefault : Resolving<EveryDefault.Parameters>
{
    public sealed record Parameters
    {
        [Connectable, Configurable]
        public string Text { get; init; } = "d";

        [Connectable, Configurable]
        public bool Flag { get; init; } = true;

        [Connectable, Configurable]
        public int Count { get; init; } = 5;

        [Connectable, Configurable]
        public IReadOnlyList<NodeValue> List { get; init; } = ["d"];

        [Connectable, Configurable, System.ComponentModel.DefaultValue(typeof(NodeValue), """{ "d": 1 }""")]
        public IReadOnlyDictionary<string, NodeValue> Map { get; init; } = null!;
    }
}

[NodeProcessor("flowdrop:two", NodeCategory.Custom)]
public sealed class TwoRequired : Resolving<TwoRequired.Parameters>
{
    public sealed record Parameters([Connectable, Configurable] string Z, [Connectable, Configurable] string A);
}

[NodeProcessor("flowdrop:optional", NodeCategory.Custom)]
public sealed class OptionalText : Resolving<OptionalText.Parameters>
{
    public sealed record Parameters([Connectable, Configurable] Optional<string> X);
}

[NodeProcessor("flowdrop:optional-null", NodeCategory.Custom)]
public sealed class OptionalOrNull : Resolving<OptionalOrNull.Parameters>
{
    public sealed record Parameters([Connectable, Configurable] Optional<string?> X);
}

[NodeProcessor("flowdrop:enum", NodeCategory.Custom)]
public sealed class OneOfTwo : Resolving<OneOfTwo.Parameters>
{
    public sealed record Parameters([Connectable, Configurable, AllowedValues("a", "b")] Optional<string?> X);
}

[NodeProcessor("flowdrop:default", NodeCategory.Custom)]
public sealed class WithDefault : Resolving<WithDefault.Parameters>
{
    public sealed record Parameters([Connectable, Configurable] string X = "schema");
}

[NodeProcessor("flowdrop:default-or-null", NodeCategory.Custom)]
public sealed class WithDefaultOrNull : Resolving<WithDefaultOrNull.Parameters>
{
    public sealed record Parameters([Connectable, Configurable] string? X = "schema");
}

[NodeProcessor("flowdrop:null-default", NodeCategory.Custom)]
public sealed class WithNullDefault : Resolving<WithNullDefault.Parameters>
{
    public sealed record Parameters([Connectable, Configurable] string? X = null);
}

[NodeProcessor("flowdrop:required", NodeCategory.Custom)]
public sealed class RequiredText : Resolving<RequiredText.Parameters>
{
    public sealed record Parameters([Connectable, Configurable] string X);
}

[NodeProcessor("flowdrop:required-null", NodeCategory.Custom)]
public sealed class RequiredOrNull : Resolving<RequiredOrNull.Parameters>
{
    public sealed record Parameters([Connectable, Configurable, Required] string? X);
}

[NodeProcessor("flowdrop:skip", NodeCategory.Custom)]
public sealed class Skipping : Resolving<Skipping.Parameters>
{
    public sealed record Parameters([Connectable, Configurable, SkipWhenMissing] string X);
}

[NodeProcessor("flowdrop:skip-null", NodeCategory.Custom)]
public sealed class SkippingOrNull : Resolving<SkippingOrNull.Parameters>
{
    public sealed record Parameters([Connectable, Configurable, Required, SkipWhenMissing] string? X);
}

[NodeProcessor("flowdrop:dynamic", NodeCategory.Custom)]
public sealed class Dynamic : Resolving<Dynamic.Parameters>
{
    public sealed record Parameters([ExtraParameters] ParameterBag Extra);
}

/// <summary>Produces whichever of its outputs it is given.</summary>
[NodeProcessor("flowdrop:produce", NodeCategory.Custom)]
public sealed class Produce : INode<Produce.Ports, Produce.Ports>
{
    public sealed record Ports(
        [Configurable] Optional<NodeValue> Text,
        [Configurable] Optional<NodeValue> List,
        [Configurable] Optional<NodeValue> Nothing
    );

    public NodeResult<Ports> Process(Ports p, NodeContext context) => p;
}
