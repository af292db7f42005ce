namespace NodeSdk.Schemas;

/// <summary>A JSON Schema, read once into fields. Only <see cref="SchemaReader"/> writes them.</summary>
internal sealed class Schema
{
    public static readonly Schema Any = new();
    public static readonly Schema Secret = new() { IsSecret = true };

    /// <summary>The types that it admits. The schema <c>false</c> admits none.</summary>
    public JsonTypes Types { get; set; } = JsonTypes.Any;

    /// <summary>Whether it asks for more than a type.</summary>
    public bool HasConstraints { get; set; }

    public NodeValue[]? Enum { get; set; }

    public NodeValue? Const { get; set; }

    // A bound is JSON null where it is not set.
    public NodeValue Minimum { get; set; }

    public NodeValue Maximum { get; set; }

    public NodeValue ExclusiveMinimum { get; set; }

    public NodeValue ExclusiveMaximum { get; set; }

    public NodeValue MultipleOf { get; set; }

    public long MinLength { get; set; }

    public long MaxLength { get; set; } = long.MaxValue;

    public EcmaPattern? Pattern { get; set; }

    public ValueFormat Format { get; set; }

    public Schema? Items { get; set; }

    public long MinItems { get; set; }

    public long MaxItems { get; set; } = long.MaxValue;

    public bool UniqueItems { get; set; }

    public Dictionary<string, Schema>? Properties { get; set; }

    public string[] Required { get; set; } = [];

    public Schema? AdditionalProperties { get; set; }

    /// <summary>The schema of a dictionary's keys, which only generated schemas have.</summary>
    public Schema? PropertyNames { get; set; }

    /// <summary>The member that says which of the <see cref="Variants"/> an object is. Only generated schemas have one.</summary>
    public string? Discriminator { get; set; }

    /// <summary>The schemas in <c>oneOf</c>: one for each class of a polymorphic type.</summary>
    public Schema[] Variants { get; set; } = [];

    /// <summary>The target of <c>$ref</c>, which only generated schemas use, and only for the members of a record.</summary>
    public Schema? Definition { get; set; }

    public NodeValue? Default { get; set; }

    /// <summary>Whether the whole value is a secret.</summary>
    public bool IsSecret { get; set; }

    /// <summary>Whether it, or a schema within it, may describe a secret.</summary>
    public bool HoldsSecrets
    {
        get => field || IsSecret;
        set;
    }

    /// <summary>Whether messages leave values out, although it is not known which of them are secret.</summary>
    public bool HidesValues { get; set; }

    /// <summary>The schema that describes an object's members: the target of <c>$ref</c> if there is one, or else this.</summary>
    public Schema Shape => Definition ?? this;

    public bool AdmitsTypeOf(in NodeValue value) => Types == JsonTypes.Any || (Types & JsonTypeNames.Of(value)) != 0;

    public Schema? PropertyOrNull(string name) =>
        Properties is not null && Properties.TryGetValue(name, out Schema? property) ? property : null;

    /// <summary>Returns the schema of a member, leaving variants aside: its own, or else that of additional properties.</summary>
    public Schema? OwnMemberOrNull(string name) => PropertyOrNull(name) ?? AdditionalProperties;

    /// <summary>
    /// Returns the schema that applies to a member. One that several variants declare may be anything, and is a secret
    /// if it holds one in any of them.
    /// </summary>
    public Schema? MemberOrNull(string name)
    {
        Schema? found = Shape.OwnMemberOrNull(name);
        if (found is not null)
        {
            return found;
        }

        foreach (Schema variant in Shape.Variants)
        {
            if (variant.Shape.OwnMemberOrNull(name) is { Types: not JsonTypes.None } member)
            {
                found = found is null ? member : new Schema { IsSecret = found.HoldsSecrets || member.HoldsSecrets };
            }
        }

        return found;
    }

    /// <summary>Returns the variant that has this value of the discriminator, or that has none if it is null.</summary>
    public Schema? VariantOf(NodeValue? discriminator) =>
        Array.Find(Variants, variant => Nullable.Equals(variant.Shape.PropertyOrNull(Discriminator!)?.Const, discriminator));
}
