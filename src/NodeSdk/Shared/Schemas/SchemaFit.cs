using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>
/// Decides whether a wire can never work. What merely might fail, such as a number into an integer, is left to the run.
/// Null and the empty array do not count as fitting: a wire that could carry only those is a mistake.
/// </summary>
internal sealed class SchemaFit
{
    private readonly HashSet<(Schema, Schema)> _compared = [];
    private readonly bool _sourceIsClosed;
    private readonly GraphLimits _limits;

    private SchemaFit(bool sourceIsClosed, GraphLimits limits) => (_sourceIsClosed, _limits) = (sourceIsClosed, limits);

    /// <summary>Why no value of <paramref name="source"/> fits <paramref name="target"/>, or null if one may.</summary>
    /// <param name="source">What the wire carries.</param>
    /// <param name="target">What the port takes.</param>
    /// <param name="sourceIsClosed">Whether its objects have only the listed properties, as a node's records do.</param>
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
        JsonTypes shared = (source.Types == JsonTypes.Null ? source.Types : source.Types & ~JsonTypes.Null) & target.Types;
        if (shared == JsonTypes.None)
        {
            return $"{at}it gives {JsonTypeNames.Describe(source.Types)} where {JsonTypeNames.Describe(target.Types)} is needed";
        }

        if ((source.Const is { } constant ? [constant] : source.Enum) is { Length: > 0 } values)
        {
            return values.Any(value =>
                (!value.IsNull || values.Length == 1) && SchemaValidator.Explain(target, value, "", _limits).Length == 0
            )
                ? null
                : $"{at}it gives only {Wording.List(values.Select(Wording.Show))}, which the port refuses";
        }

        return shared switch
        {
            JsonTypes.Number or JsonTypes.Integer when IsBelow(source, target) || IsBelow(target, source) =>
                $"{at}their ranges do not overlap",
            JsonTypes.String when Family(source.Format) is { } given && Family(target.Format) is { } needed && given != needed =>
                $"{at}it gives {ValueFormats.Describe(source.Format)} where {ValueFormats.Describe(target.Format)} is needed",
            JsonTypes.Array when source.Items is not null && target.Items is not null => Compare(source.Items, target.Items, path + "[]"),
            JsonTypes.Object => CompareMembers(source.Shape, target.Shape, path, at),
            _ => null,
        };
    }

    private string? CompareMembers(Schema source, Schema target, string path, string at)
    {
        bool isClosed = source.AdditionalProperties is null
            ? _sourceIsClosed && source.Properties is not null
            : source.AdditionalProperties.Types == JsonTypes.None;
        if (isClosed && target.Required.FirstOrDefault(name => source.PropertyOrNull(name) is null) is { } missing)
        {
            return $"{at}it has no member {Wording.Quote(missing)}, which is required";
        }

        foreach (string name in source.Required.Union(target.Required))
        {
            if (
                (source.PropertyOrNull(name) ?? source.AdditionalProperties) is { } given
                && (target.PropertyOrNull(name) ?? target.AdditionalProperties) is { } needed
                && Compare(given, needed, $"{path}.{name}") is { } mismatch
            )
            {
                return mismatch;
            }
        }

        return
            source is { Properties: null, AdditionalProperties: { } values }
            && target is { Properties: null, AdditionalProperties: { } wanted }
            ? Compare(values, wanted, path + ".*")
            : null;
    }

    private static bool IsBelow(Schema low, Schema high) =>
        Order(low.Maximum, high.Minimum) < 0
        || Order(low.Maximum, high.ExclusiveMinimum) <= 0
        || Order(low.ExclusiveMaximum, high.Minimum) <= 0
        || Order(low.ExclusiveMaximum, high.ExclusiveMinimum) <= 0;

    private static int? Order(NodeValue upper, NodeValue lower) => upper.IsNull || lower.IsNull ? null : Numbers.Compare(upper, lower);

    /// <summary>Formats of different families share no string.</summary>
    private static ValueFormat? Family(ValueFormat format) =>
        format switch
        {
            ValueFormat.DateTimeWithOptionalOffset => ValueFormat.DateTime,
            ValueFormat.Uuid or ValueFormat.Uri or ValueFormat.Date or ValueFormat.Time or ValueFormat.LocalTime or ValueFormat.DateTime =>
                format,
            _ => null,
        };
}
