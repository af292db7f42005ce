using System.Globalization;
using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>
/// Checks values against schemas. It is the one source of messages about bad values, whether they come from a
/// graph's config, a run's inputs or a wire.
/// </summary>
internal readonly struct SchemaValidator
{
    private const int MaxViolations = 100;

    private readonly TimeSpan _regexTimeout;
    private readonly string _name;

    /// <summary>Null when only the verdict is wanted: then nothing is allocated, and the first violation ends the check.</summary>
    private readonly List<Violation>? _violations;

    private SchemaValidator(GraphLimits limits, string name, List<Violation>? violations) =>
        (_regexTimeout, _name, _violations) = (limits.RegexTimeout, name, violations);

    private bool Explains => _violations is { Count: < MaxViolations };

    /// <summary>The constraints that <paramref name="value"/> breaks, up to a hundred. A valid value allocates nothing.</summary>
    public static Violation[] Explain(Schema schema, in NodeValue value, string name, GraphLimits limits) =>
        !schema.HasConstraints && schema.AdmitsTypeOf(value) ? [] : CheckThenExplain(schema, value, name, limits);

    private static Violation[] CheckThenExplain(Schema schema, in NodeValue value, string name, GraphLimits limits)
    {
        try
        {
            if (new SchemaValidator(limits, name, null).Check(schema, value, default))
            {
                return [];
            }

            List<Violation> violations = [];
            new SchemaValidator(limits, name, violations).Check(schema, value, new Place("", IsSecret: false));
            return [.. violations];
        }
        catch (PatternTimeoutException e)
        {
            return [new Violation(name, "", "pattern", e.Message, value.Offset)];
        }
    }

    private bool Check(Schema schema, in NodeValue value, Place place)
    {
        place = place with { IsSecret = place.IsSecret || schema.IsSecret || schema.HidesValues };
        bool valid = true;
        if (!schema.AdmitsTypeOf(value))
        {
            valid = Fail(schema, "type", value, place);
        }

        if (schema.Enum is not null && Array.IndexOf(schema.Enum, value) < 0)
        {
            valid = Fail(schema, "enum", value, place);
        }

        if (schema.Const is { } constant && constant != value)
        {
            valid = Fail(schema, "const", value, place);
        }

        if (schema.Format != ValueFormat.None && !ValueFormats.Accepts(schema.Format, value))
        {
            valid = Fail(schema, "format", value, place);
        }

        return (valid || Explains)
            && valid
                & value.Kind switch
                {
                    NodeValueKind.Number => CheckNumber(schema, value, place),
                    NodeValueKind.String => CheckString(schema, value, place),
                    NodeValueKind.Array => CheckArray(schema, value, place),
                    NodeValueKind.Object => CheckObject(schema.Shape, value, place),
                    _ => true,
                };
    }

    private bool CheckNumber(Schema schema, in NodeValue value, Place place) =>
        (schema.Minimum.IsNull || Numbers.Compare(value, schema.Minimum) >= 0 || Fail(schema, "minimum", value, place))
        & (schema.Maximum.IsNull || Numbers.Compare(value, schema.Maximum) <= 0 || Fail(schema, "maximum", value, place))
        & (
            schema.ExclusiveMinimum.IsNull
            || Numbers.Compare(value, schema.ExclusiveMinimum) > 0
            || Fail(schema, "exclusiveMinimum", value, place)
        )
        & (
            schema.ExclusiveMaximum.IsNull
            || Numbers.Compare(value, schema.ExclusiveMaximum) < 0
            || Fail(schema, "exclusiveMaximum", value, place)
        )
        & (schema.MultipleOf.IsNull || Numbers.IsMultipleOf(value, schema.MultipleOf) || Fail(schema, "multipleOf", value, place));

    private bool CheckString(Schema schema, in NodeValue value, Place place) =>
        (CodePoints.AtLeast(value.Text!, schema.MinLength) || Fail(schema, "minLength", value, place))
        & (CodePoints.AtMost(value.Text!, schema.MaxLength) || Fail(schema, "maxLength", value, place))
        & (schema.Pattern is null || schema.Pattern.IsMatch(value.Text!, _regexTimeout) || Fail(schema, "pattern", value, place));

    private bool CheckArray(Schema schema, in NodeValue value, Place place)
    {
        NodeValue[] items = value.Items;
        bool valid =
            (items.Length >= schema.MinItems || Fail(schema, "minItems", value, place))
            & (items.Length <= schema.MaxItems || Fail(schema, "maxItems", value, place))
            & (!schema.UniqueItems || AreUnique(items) || Fail(schema, "uniqueItems", value, place));
        for (int i = 0; schema.Items is not null && i < items.Length && (valid || Explains); i++)
        {
            valid &= Check(schema.Items, items[i], place.Item(i));
        }

        return valid;
    }

    private bool CheckObject(Schema schema, in NodeValue value, Place place)
    {
        bool valid = true;
        foreach (string name in schema.Required)
        {
            if (!value.TryGet(name, out _))
            {
                valid = Explains && Add("required", "is required, but is missing", place.Member(name), value.Offset);
            }
        }

        if (schema.Properties is null && schema.AdditionalProperties is null)
        {
            return valid;
        }

        foreach (Member member in value.Members)
        {
            Schema? declared = schema.PropertyOrNull(member.Name);
            if (declared is null && schema.AdditionalProperties is { Types: JsonTypes.None })
            {
                valid = Explains && Add("additionalProperties", "is not allowed", place.Member(member.Name), member.Offset);
            }
            else if ((declared ?? schema.AdditionalProperties) is { } memberSchema && (valid || Explains))
            {
                valid &= Check(memberSchema, member.Value, place.Member(member.Name));
            }
        }

        return valid;
    }

    public static bool AreUnique(NodeValue[] items)
    {
        HashSet<NodeValue>? seen = items.Length > 16 ? [] : null;
        for (int i = 0; i < items.Length; i++)
        {
            if (seen is null ? Array.IndexOf(items, items[i], 0, i) >= 0 : !seen.Add(items[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Records a violation if they are wanted. Always false.</summary>
    private bool Fail(Schema schema, string keyword, in NodeValue value, Place place) =>
        Explains && Add(keyword, ViolationWording.Describe(schema, keyword, value, place.IsSecret), place, value.Offset);

    private bool Add(string keyword, string problem, Place place, int offset)
    {
        _violations!.Add(new Violation(_name, place.Path!, keyword, problem, offset));
        return false;
    }

    /// <summary>Where the check is within the value. The path is null, and stays so, when only the verdict is wanted.</summary>
    private readonly record struct Place(string? Path, bool IsSecret)
    {
        public Place Item(int index) =>
            Path is null ? this : this with { Path = $"{Path}[{index.ToString(CultureInfo.InvariantCulture)}]" };

        public Place Member(string name) => Path is null ? this : this with { Path = $"{Path}.{name}" };
    }
}
