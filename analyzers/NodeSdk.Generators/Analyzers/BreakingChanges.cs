using NodeSdk.Checking;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Generators.Analyzers;

/// <summary>Lists what has changed in a node type that could break a graph written for its earlier form.</summary>
internal sealed class BreakingChanges
{
    private readonly List<string> _found = [];
    private readonly HashSet<(Schema, Schema)> _compared = [];
    private readonly bool _isInput;

    private BreakingChanges(bool isInput) => _isInput = isInput;

    private string Noun => _isInput ? "parameter" : "output";

    public static IEnumerable<string> Between(NodeType before, NodeType after) =>
        new BreakingChanges(isInput: true)
            .OfPorts(before.Parameters, after.Parameters)
            .Concat(new BreakingChanges(isInput: false).OfPorts(before.Outputs, after.Outputs));

    private List<string> OfPorts(PortList before, PortList after)
    {
        foreach (Port old in before.All)
        {
            int index = after.IndexOf(old.Name.AsSpan());
            if (index < 0)
            {
                Add(old.Name, "was removed");
                continue;
            }

            Port now = after.All[index];
            AddIf(old.IsConnectable && !now.IsConnectable, old.Name, "is no longer connectable");
            AddIf(old.IsConfigurable && !now.IsConfigurable, old.Name, "is no longer configurable");
            AddIf(old.IsBranch != now.IsBranch, old.Name, now.IsBranch ? "became a branch" : "is no longer a branch");
            ComparePresence(old.Name, old.IsRequired, now.IsRequired || (now.IsBranch && !old.IsBranch));
            Compare(old.Name, old.Schema, now.Schema);
        }

        foreach (Port added in after.All.Where(port => _isInput && port.IsRequired && before.IndexOf(port.Name.AsSpan()) < 0))
        {
            Add(added.Name, "is new and required");
        }

        return [.. _found.Distinct()];
    }

    private void ComparePresence(string path, bool wasRequired, bool isRequired)
    {
        if (_isInput)
        {
            AddIf(!wasRequired && isRequired, path, "became required");
        }
        else
        {
            AddIf(wasRequired && !isRequired, path, "may now be absent");
        }
    }

    private void Compare(string path, Schema old, Schema now)
    {
        // A parameter may begin to take null and an output may cease to give it. Any other change of type counts.
        JsonTypes harmless = JsonTypes.Null & (_isInput ? now.Types : old.Types);
        if ((old.Types | harmless) != (now.Types | harmless))
        {
            Add(path, $"changed from {JsonTypeNames.Describe(old.Types)} to {JsonTypeNames.Describe(now.Types)}");
            return;
        }

        CompareFormats(path, old.Format, now.Format);
        CompareConstraints(path, old, now);
        if (old.Items is not null && now.Items is not null)
        {
            Compare(path + "[]", old.Items, now.Items);
        }

        if (_compared.Add((old.Shape, now.Shape)))
        {
            CompareMembers(path, old.Shape, now.Shape);
        }
    }

    private void CompareFormats(string path, ValueFormat old, ValueFormat now)
    {
        // A parameter may lose its format, and an output may gain one.
        bool isHarmless = (_isInput ? now : old) == ValueFormat.None;
        if (old != now && !isHarmless)
        {
            Add(path, now == ValueFormat.None ? $"is no longer {ValueFormats.Describe(old)}" : $"must now be {ValueFormats.Describe(now)}");
        }
    }

    private void CompareConstraints(string path, Schema old, Schema now)
    {
        if (_isInput)
        {
            foreach (string keyword in Tightened(old, now))
            {
                Add(path, $"has a tighter constraint ({keyword})");
            }

            return;
        }

        // An output's constraints are not enforced, but the range of its type and the members of its enum are.
        bool isInteger = old.Types is JsonTypes.Integer or (JsonTypes.Integer | JsonTypes.Null);
        bool isWider = Tightened(now, old).Any(keyword => keyword == "enum" || (isInteger && keyword is "minimum" or "maximum"));
        AddIf(isWider, path, "can now have values that it could not have before");
    }

    /// <summary>Compares the classes of a polymorphic type. A parameter may gain classes, and an output may lose them.</summary>
    private void CompareVariants(string path, Schema old, Schema now)
    {
        if (old.Discriminator is not { } discriminator)
        {
            return;
        }

        AddIf(now.Discriminator != discriminator, path, $"no longer has the discriminator '{discriminator}'");
        foreach (Schema variant in now.Discriminator == discriminator ? old.Variants : [])
        {
            NodeValue? name = variant.PropertyOrNull(discriminator)?.Const;
            if (now.VariantOf(name) is { } same)
            {
                CompareMembers(path, variant, same);
            }
            else
            {
                AddIf(_isInput, path, $"no longer takes the class {name?.ToJsonString() ?? "that has no discriminator"}");
            }
        }
    }

    private void CompareMembers(string path, Schema old, Schema now)
    {
        CompareVariants(path, old, now);
        foreach (KeyValuePair<string, Schema> member in old.Properties ?? [])
        {
            if ((now.PropertyOrNull(member.Key) ?? now.AdditionalProperties) is { } schema)
            {
                ComparePresence($"{path}.{member.Key}", old.Required.Contains(member.Key), now.Required.Contains(member.Key));
                Compare($"{path}.{member.Key}", member.Value, schema);
            }
            else
            {
                Add($"{path}.{member.Key}", "was removed");
            }
        }

        foreach (string added in now.Required.Where(name => _isInput && old.PropertyOrNull(name) is null))
        {
            Add($"{path}.{added}", "is new and required");
        }

        if (old.AdditionalProperties is { Types: not JsonTypes.None } values)
        {
            Compare(path + ".*", values, now.AdditionalProperties ?? new Schema { Types = JsonTypes.None });
        }
        else if (_isInput && old.AdditionalProperties is null && now.AdditionalProperties is { Types: not JsonTypes.Any })
        {
            Add(path, "has a tighter constraint (additionalProperties)");
        }
    }

    /// <summary>Lists the keywords by which a schema refuses values that an earlier one allowed.</summary>
    private static IEnumerable<string> Tightened(Schema old, Schema now)
    {
        (string Keyword, bool IsTighter)[] changes =
        [
            ("minimum", Excludes(now.Minimum, old.Minimum, old.ExclusiveMinimum, sign: 1)),
            ("maximum", Excludes(now.Maximum, old.Maximum, old.ExclusiveMaximum, sign: -1)),
            ("exclusiveMinimum", ExclusiveExcludes(now.ExclusiveMinimum, old.ExclusiveMinimum, old.Minimum, sign: 1)),
            ("exclusiveMaximum", ExclusiveExcludes(now.ExclusiveMaximum, old.ExclusiveMaximum, old.Maximum, sign: -1)),
            ("multipleOf", !now.MultipleOf.IsNull && (old.MultipleOf.IsNull || !Numbers.IsMultipleOf(old.MultipleOf, now.MultipleOf))),
            ("minLength", now.MinLength > old.MinLength),
            ("maxLength", now.MaxLength < old.MaxLength),
            ("pattern", now.Pattern is not null && now.Pattern.Source != old.Pattern?.Source),
            ("minItems", now.MinItems > old.MinItems),
            ("maxItems", now.MaxItems < old.MaxItems),
            ("uniqueItems", now.UniqueItems && !old.UniqueItems),
            ("enum", now.Enum is not null && (old.Enum is null || old.Enum.Except(now.Enum).Any())),
        ];
        return changes.Where(change => change.IsTighter).Select(change => change.Keyword);
    }

    /// <summary>Whether a new bound shuts out values that both old ones let in. The sign is 1 for lower bounds.</summary>
    private static bool Excludes(NodeValue bound, NodeValue old, NodeValue otherOld, int sign) =>
        !bound.IsNull && (old.IsNull || IsBeyond(bound, old, sign)) && (otherOld.IsNull || IsBeyond(bound, otherOld, sign));

    /// <summary>Like <see cref="Excludes"/>, for a new exclusive bound. That also shuts out an old inclusive bound equal to it.</summary>
    private static bool ExclusiveExcludes(NodeValue bound, NodeValue oldExclusive, NodeValue oldInclusive, int sign) =>
        Excludes(bound, oldExclusive, default, sign) && !IsBeyond(oldInclusive, bound, sign);

    private static bool IsBeyond(NodeValue bound, NodeValue other, int sign) => !bound.IsNull && Numbers.Compare(bound, other) * sign > 0;

    private void Add(string path, string change) => _found.Add($"the {Noun} '{path}' {change}");

    private void AddIf(bool holds, string path, string change)
    {
        if (holds)
        {
            Add(path, change);
        }
    }
}
