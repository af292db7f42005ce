using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>
/// Decides whether an edge can never work. What merely might fail, such as a number into an integer, is left to the run.
/// Null and the empty array do not count as fitting: an edge that could carry only those is a mistake.
/// </summary>
internal sealed class SchemaFit
{
    /// <summary>The pairs compared so far, which keeps recursive schemas from being compared for ever.</summary>
    private readonly HashSet<(Schema, Schema)> _compared = [];
    private readonly bool _sourceIsClosed;
    private readonly GraphLimits _limits;

    private SchemaFit(bool sourceIsClosed, GraphLimits limits)
    {
        _sourceIsClosed = sourceIsClosed;
        _limits = limits;
    }

    /// <summary>Returns the reason why no value of <paramref name="source"/> fits <paramref name="target"/>, or null if one may.</summary>
    /// <param name="source">What the edge carries.</param>
    /// <param name="target">What the port takes.</param>
    /// <param name="sourceIsClosed">Whether the source's objects have only the listed properties, as a node's records do.</param>
    /// <param name="limits">Gives the time allowed for a pattern.</param>
    public static string? FindMismatch(Schema source, Schema target, bool sourceIsClosed, GraphLimits limits) =>
        new SchemaFit(sourceIsClosed, limits).Compare(source, target, "");

    private string? Compare(Schema source, Schema target, string path)
    {
        if (source.Types == JsonTypes.None || !_compared.Add((source, target)))
        {
            return null;
        }

        string at = path.Length == 0 ? "" : $"at {Wording.Quote(path.TrimStart('.'))} ";
        JsonTypes sourceTypes = source.Types == JsonTypes.Null ? source.Types : source.Types & ~JsonTypes.Null;
        JsonTypes shared = sourceTypes & target.Types;
        if (shared == JsonTypes.None)
        {
            return $"{at}it gives {JsonTypeNames.Describe(source.Types)} where {JsonTypeNames.Describe(target.Types)} is needed";
        }

        NodeValue[]? values = source.Const is { } constant ? [constant] : source.Enum;
        if (values is { Length: > 0 })
        {
            return AnyFits(values, target)
                ? null
                : $"{at}it gives only {Wording.List(values.Select(Wording.Show))}, which the port refuses";
        }

        return shared switch
        {
            JsonTypes.Number or JsonTypes.Integer when IsBelow(source, target) || IsBelow(target, source) =>
                $"{at}their ranges do not overlap",
            JsonTypes.String when ShareNoString(source.Format, target.Format) =>
                $"{at}it gives {ValueFormats.Describe(source.Format)} where {ValueFormats.Describe(target.Format)} is needed",
            JsonTypes.Array when source.Items is not null && target.Items is not null => Compare(source.Items, target.Items, path + "[]"),
            JsonTypes.Object => CompareMembers(source.Shape, target.Shape, path, at),
            _ => null,
        };
    }

    private bool AnyFits(NodeValue[] values, Schema target)
    {
        foreach (NodeValue value in values)
        {
            bool counts = !value.IsNull || values.Length == 1;
            if (counts && SchemaValidator.Explain(target, value, "", _limits).Length == 0)
            {
                return true;
            }
        }

        return false;
    }

    private string? CompareMembers(Schema source, Schema target, string path, string at)
    {
        if (IsClosed(source) && target.Required.FirstOrDefault(name => source.PropertyOrNull(name) is null) is { } missing)
        {
            return $"{at}it has no member {Wording.Quote(missing)}, which is required";
        }

        foreach (string name in source.Required.Union(target.Required))
        {
            Schema? given = source.PropertyOrNull(name) ?? source.AdditionalProperties;
            Schema? needed = target.PropertyOrNull(name) ?? target.AdditionalProperties;
            if (given is not null && needed is not null && Compare(given, needed, $"{path}.{name}") is { } mismatch)
            {
                return mismatch;
            }
        }

        if (IsDictionary(source) && IsDictionary(target))
        {
            return Compare(source.AdditionalProperties!, target.AdditionalProperties!, path + ".*");
        }

        return null;
    }

    /// <summary>Whether the source's objects can have no members but the listed ones.</summary>
    private bool IsClosed(Schema source)
    {
        if (source.Variants.Length > 0)
        {
            return false;
        }

        if (source.AdditionalProperties is { } additional)
        {
            return additional.Types == JsonTypes.None;
        }

        return _sourceIsClosed && source.Properties is not null;
    }

    private static bool IsDictionary(Schema schema) => schema is { Properties: null, AdditionalProperties: not null };

    /// <summary>Whether every number that <paramref name="low"/> admits is below every one that <paramref name="high"/> does.</summary>
    private static bool IsBelow(Schema low, Schema high) =>
        CompareBounds(low.Maximum, high.Minimum) < 0
        || CompareBounds(low.Maximum, high.ExclusiveMinimum) <= 0
        || CompareBounds(low.ExclusiveMaximum, high.Minimum) <= 0
        || CompareBounds(low.ExclusiveMaximum, high.ExclusiveMinimum) <= 0;

    /// <summary>Orders two bounds, or returns null if either is not set.</summary>
    private static int? CompareBounds(NodeValue upper, NodeValue lower) =>
        upper.IsNull || lower.IsNull ? null : Numbers.Compare(upper, lower);

    private static bool ShareNoString(ValueFormat source, ValueFormat target) =>
        FamilyOf(source) is { } given && FamilyOf(target) is { } needed && given != needed;

    /// <summary>Groups the formats so that no string belongs to two families. A format that may overlap with others has none.</summary>
    private static ValueFormat? FamilyOf(ValueFormat format) =>
        format switch
        {
            ValueFormat.DateTimeWithOptionalOffset => ValueFormat.DateTime,
            ValueFormat.Uuid or ValueFormat.Uri or ValueFormat.Date or ValueFormat.Time or ValueFormat.LocalTime or ValueFormat.DateTime =>
                format,
            _ => null,
        };
}
