using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>Says in words what a keyword asks for, and what it got.</summary>
internal static class ViolationWording
{
    public static string Describe(Schema schema, string keyword, NodeValue value, bool isSecret)
    {
        string actual = keyword switch
        {
            "minLength" or "maxLength" => isSecret ? "" : $", but has {CodePoints.Count(value.Text!)}",
            "minItems" or "maxItems" => $", but has {value.Items.Length}",
            "uniqueItems" => "",
            _ when schema.Types == JsonTypes.None => "",

            // An array or object may have a secret member, so only its kind is shown.
            _ when value.Kind is NodeValueKind.Array or NodeValueKind.Object || (isSecret && keyword == "type") =>
                $", but is {Wording.KindOf(value)}",
            _ => isSecret ? "" : $", but is {Wording.Show(value)}",
        };
        return Rule(schema, keyword) + actual;
    }

    /// <summary>Says which values the discriminator of a polymorphic type may have.</summary>
    public static string DescribeDiscriminator(Schema schema, bool isPresent)
    {
        List<string> names = [];
        foreach (Schema variant in schema.Variants)
        {
            if (variant.Shape.PropertyOrNull(schema.Discriminator!)?.Const is { } name)
            {
                names.Add(Wording.Show(name));
            }
        }

        return $"{(isPresent ? "" : "is missing, and ")}must be one of [{Wording.List(names)}]";
    }

    /// <summary>Says what the keys of a dictionary must be.</summary>
    public static string DescribeKey(Schema keys) =>
        keys switch
        {
            { Enum: not null } => $"has a name that {Rule(keys, "enum")}",
            { Format: not ValueFormat.None } => $"has a name that {Rule(keys, "format")}",
            _ => $"has a name that {Rule(keys, "pattern")}",
        };

    private static string Rule(Schema schema, string keyword) =>
        keyword switch
        {
            "type" when schema.Types == JsonTypes.None => "is not allowed",
            "type" => $"must be {JsonTypeNames.Describe(schema.Types)}",
            "enum" => $"must be one of [{Wording.List(schema.Enum!.Select(Wording.Show))}]",
            "const" => $"must be {Wording.Show(schema.Const!.Value)}",
            "format" => $"must be {ValueFormats.Describe(schema.Format)}",
            "minimum" => $"must be at least {Wording.Show(schema.Minimum)}",
            "maximum" => $"must be at most {Wording.Show(schema.Maximum)}",
            "exclusiveMinimum" => $"must be above {Wording.Show(schema.ExclusiveMinimum)}",
            "exclusiveMaximum" => $"must be below {Wording.Show(schema.ExclusiveMaximum)}",
            "multipleOf" => $"must be a multiple of {Wording.Show(schema.MultipleOf)}",
            "minLength" => $"must have at least {Wording.Count(schema.MinLength, "character")}",
            "maxLength" => $"must have at most {Wording.Count(schema.MaxLength, "character")}",
            "pattern" => $"must match {Wording.Quote(schema.Pattern!.Source)}",
            "minItems" => $"must have at least {Wording.Count(schema.MinItems, "item")}",
            "maxItems" => $"must have at most {Wording.Count(schema.MaxItems, "item")}",
            _ => "must not repeat an item",
        };
}
