using System.Globalization;
using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>
/// Checks values against schemas. It is the one source of messages about bad values, whether they come from a
/// graph's config, a run's inputs or an edge.
/// </summary>
internal readonly struct SchemaValidator
{
    private const int MaxViolations = 100;

    private readonly TimeSpan _regexTimeout;
    private readonly string _name;

    /// <summary>
    /// The violations found so far. It is null when only the verdict is wanted: then nothing is allocated, and the check ends early.
    /// </summary>
    private readonly List<Violation>? _violations;

    private SchemaValidator(GraphLimits limits, string name, List<Violation>? violations)
    {
        _regexTimeout = limits.RegexTimeout;
        _name = name;
        _violations = violations;
    }

    private bool WantsViolations => _violations is { Count: < MaxViolations };

    /// <summary>
    /// Returns the constraints that <paramref name="value"/> breaks, up to a hundred. For a valid value it allocates nothing.
    /// </summary>
    public static Violation[] Explain(Schema schema, in NodeValue value, string name, GraphLimits limits) =>
        !schema.HasConstraints && schema.AdmitsTypeOf(value) ? [] : CheckThenExplain(schema, value, name, limits);

    /// <summary>Checks the value for the verdict alone, and only if it is invalid checks it again to collect the violations.</summary>
    private static Violation[] CheckThenExplain(Schema schema, in NodeValue value, string name, GraphLimits limits)
    {
        try
        {
            if (new SchemaValidator(limits, name, null).Check(schema, value, default))
            {
                return [];
            }

            List<Violation> violations = [];
            new SchemaValidator(limits, name, violations).Check(schema, value, new Location("", IsSecret: false));
            return [.. violations];
        }
        catch (PatternTimeoutException e)
        {
            return [new Violation(name, "", "pattern", e.Message, value.Offset)];
        }
    }

    private bool Check(Schema schema, in NodeValue value, Location location)
    {
        location = location with { IsSecret = location.IsSecret || schema.IsSecret || schema.HidesValues };
        bool valid = true;
        if (!schema.AdmitsTypeOf(value))
        {
            valid = Fail(schema, "type", value, location);
        }

        if (schema.Enum is not null && Array.IndexOf(schema.Enum, value) < 0)
        {
            valid = Fail(schema, "enum", value, location);
        }

        if (schema.Const is { } constant && constant != value)
        {
            valid = Fail(schema, "const", value, location);
        }

        if (schema.Format != ValueFormat.None && !ValueFormats.Accepts(schema.Format, value))
        {
            valid = Fail(schema, "format", value, location);
        }

        if (!valid && !WantsViolations)
        {
            return false;
        }

        valid &= value.Kind switch
        {
            NodeValueKind.Number => CheckNumber(schema, value, location),
            NodeValueKind.String => CheckString(schema, value, location),
            NodeValueKind.Array => CheckArray(schema, value, location),
            NodeValueKind.Object => CheckObject(schema.Shape, value, location),
            _ => true,
        };
        return valid;
    }

    private bool CheckNumber(Schema schema, in NodeValue value, Location location)
    {
        bool valid = true;
        if (!schema.Minimum.IsNull && Numbers.Compare(value, schema.Minimum) < 0)
        {
            valid = Fail(schema, "minimum", value, location);
        }

        if (!schema.Maximum.IsNull && Numbers.Compare(value, schema.Maximum) > 0)
        {
            valid = Fail(schema, "maximum", value, location);
        }

        if (!schema.ExclusiveMinimum.IsNull && Numbers.Compare(value, schema.ExclusiveMinimum) <= 0)
        {
            valid = Fail(schema, "exclusiveMinimum", value, location);
        }

        if (!schema.ExclusiveMaximum.IsNull && Numbers.Compare(value, schema.ExclusiveMaximum) >= 0)
        {
            valid = Fail(schema, "exclusiveMaximum", value, location);
        }

        if (!schema.MultipleOf.IsNull && !Numbers.IsMultipleOf(value, schema.MultipleOf))
        {
            valid = Fail(schema, "multipleOf", value, location);
        }

        return valid;
    }

    private bool CheckString(Schema schema, in NodeValue value, Location location)
    {
        string text = value.Text!;
        bool valid = true;
        if (!CodePoints.AtLeast(text, schema.MinLength))
        {
            valid = Fail(schema, "minLength", value, location);
        }

        if (!CodePoints.AtMost(text, schema.MaxLength))
        {
            valid = Fail(schema, "maxLength", value, location);
        }

        if (schema.Pattern is not null && !schema.Pattern.IsMatch(text, _regexTimeout))
        {
            valid = Fail(schema, "pattern", value, location);
        }

        return valid;
    }

    private bool CheckArray(Schema schema, in NodeValue value, Location location)
    {
        NodeValue[] items = value.Items;
        bool valid = true;
        if (items.Length < schema.MinItems)
        {
            valid = Fail(schema, "minItems", value, location);
        }

        if (items.Length > schema.MaxItems)
        {
            valid = Fail(schema, "maxItems", value, location);
        }

        if (schema.UniqueItems && !AreUnique(items))
        {
            valid = Fail(schema, "uniqueItems", value, location);
        }

        if (schema.Items is null)
        {
            return valid;
        }

        for (int i = 0; i < items.Length && (valid || WantsViolations); i++)
        {
            valid &= Check(schema.Items, items[i], location.Item(i));
        }

        return valid;
    }

    /// <summary>Checks an object of a polymorphic type against the variant that its discriminator names.</summary>
    private bool CheckVariant(Schema schema, string discriminator, in NodeValue value, Location location)
    {
        bool isNamed = value.TryGet(discriminator, out NodeValue name);
        Schema? variant = schema.VariantOf(isNamed ? name : default(NodeValue?));

        // The variant of the base type admits other values of the discriminator only if it does not forbid that member.
        if (variant is null && schema.VariantOf(null) is { } baseType && baseType.PropertyOrNull(discriminator)?.Types != JsonTypes.None)
        {
            variant = baseType;
        }

        if (variant is not null)
        {
            return CheckObject(variant.Shape, value, location);
        }

        // A typed value is of its class whether or not its JSON says so.
        if (!isNamed && value.Typed is not null)
        {
            return true;
        }

        string problem = WantsViolations ? ViolationWording.DescribeDiscriminator(schema, isNamed) : "";
        return FailMember(isNamed ? "oneOf" : "required", problem, location, discriminator, value.Offset);
    }

    private bool CheckObject(Schema schema, in NodeValue value, Location location)
    {
        if (schema.Discriminator is { } discriminator)
        {
            return CheckVariant(schema, discriminator, value, location);
        }

        bool valid = true;
        foreach (string name in schema.Required)
        {
            if (!value.TryGet(name, out _))
            {
                valid = FailMember("required", "is required, but is missing", location, name, value.Offset);
            }
        }

        if (schema.Properties is null && schema.AdditionalProperties is null)
        {
            return valid;
        }

        foreach (Member member in value.Members)
        {
            if (schema.PropertyNames is { } keys && Explain(keys, member.Name, "", GraphLimits.Default).Length > 0)
            {
                valid = FailMember("propertyNames", ViolationWording.DescribeKey(keys), location, member.Name, member.Offset);
            }

            Schema? declared = schema.PropertyOrNull(member.Name);
            if (declared is null && schema.AdditionalProperties is { Types: JsonTypes.None })
            {
                valid = FailMember("additionalProperties", "is not allowed", location, member.Name, member.Offset);
            }
            else if ((declared ?? schema.AdditionalProperties) is { } memberSchema && (valid || WantsViolations))
            {
                valid &= Check(memberSchema, member.Value, location.Member(member.Name));
            }
        }

        return valid;
    }

    public static bool AreUnique(NodeValue[] items)
    {
        // For a few items, scanning is quicker than hashing and allocates nothing.
        HashSet<NodeValue>? seen = items.Length > 16 ? [] : null;
        for (int i = 0; i < items.Length; i++)
        {
            bool isRepeat = seen is null ? Array.IndexOf(items, items[i], 0, i) >= 0 : !seen.Add(items[i]);
            if (isRepeat)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Records a violation if they are wanted, and returns false as the verdict.</summary>
    private bool Fail(Schema schema, string keyword, in NodeValue value, Location location)
    {
        if (WantsViolations)
        {
            string problem = ViolationWording.Describe(schema, keyword, value, location.IsSecret);
            _violations!.Add(new Violation(_name, location.Path!, keyword, problem, value.Offset));
        }

        return false;
    }

    /// <summary>Does the same as <see cref="Fail"/> for a member that is missing or not allowed.</summary>
    private bool FailMember(string keyword, string problem, Location owner, string member, int offset)
    {
        if (WantsViolations)
        {
            _violations!.Add(new Violation(_name, owner.Member(member).Path!, keyword, problem, offset));
        }

        return false;
    }

    /// <summary>Where the check is within the value. The path is null, and stays so, when only the verdict is wanted.</summary>
    private readonly record struct Location(string? Path, bool IsSecret)
    {
        public Location Item(int index) =>
            Path is null ? this : this with { Path = $"{Path}[{index.ToString(CultureInfo.InvariantCulture)}]" };

        public Location Member(string name) => Path is null ? this : this with { Path = $"{Path}.{name}" };
    }
}
