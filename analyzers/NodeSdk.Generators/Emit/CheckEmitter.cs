using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Emit;

/// <summary>
/// Writes constraint checks on typed values. Checking the typed value rather than its JSON lets a record that
/// arrives by reference be checked without converting it.
/// </summary>
internal sealed class CheckEmitter(PortsModel ports, Methods methods, WriterEmitter writers)
{
    /// <summary>A condition that holds when <paramref name="value"/> is valid; null where every value is.</summary>
    /// <param name="type">The type and its constraints.</param>
    /// <param name="value">An expression with no side effects.</param>
    /// <param name="isFromJson">Whether a reader has just produced it, so that an enum is named and a number is finite.</param>
    public string? Condition(TypeModel type, string value, bool isFromJson = false)
    {
        string? present = All(Conditions(type.Underlying, type.Kind == PortKind.Nullable ? $"{value}.Value" : value, isFromJson));
        EquatableArray<string> allowed = type.Underlying.Constraints.Allowed;
        bool nullWillDo = type.AllowsNull && (allowed.Count == 0 || allowed.Contains("null"));
        return nullWillDo
            ? present is null
                ? null
                : $"({value} is null || ({present}))"
            : type is { IsValueType: true, AllowsNull: false }
                ? present
                : All([$"{value} is not null", present]);
    }

    /// <summary>The rules that a record has of its own.</summary>
    public static IEnumerable<string> Rules(RecordModel record, string value)
    {
        if (record.HasRule)
        {
            yield return $"checker.FollowsRule({value})";
        }

        if (record.IsValidatable)
        {
            yield return $"checker.Validates({value})";
        }
    }

    /// <summary>The pattern that the named values of an enum match.</summary>
    public static string AnyMember(TypeModel type) =>
        string.Join(" or ", type.EnumMembers.Where(member => !member.IsSynonym).Select(member => $"{type.Name}.{member.Name}"));

    /// <summary>Writes statements that return whether a condition holds for every item of a collection.</summary>
    public static void WriteLoop(CodeWriter code, TypeModel type, string items, Func<string, string?> conditionOf)
    {
        CollectionType collection = type.Collection!;
        if (conditionOf(type.Kind == PortKind.Dictionary ? "item.Value" : "item") is { } condition)
        {
            using (
                code.Block(
                    collection.HasIndexer ? $"for (int i = 0; i < {items}.{collection.Count}; i++)" : $"foreach (var item in {items})"
                )
            )
            {
                if (collection.HasIndexer)
                {
                    code.Line($"var item = {items}[i];");
                }

                code.If($"!({condition})", "return false;");
            }
        }

        code.Gap().Line("return true;");
    }

    private static string? All(IEnumerable<string?> conditions) =>
        string.Join(" && ", conditions.OfType<string>()) is { Length: > 0 } all ? all : null;

    private IEnumerable<string?> Conditions(TypeModel type, string value, bool isFromJson)
    {
        IEnumerable<string?> own = type.Kind switch
        {
            PortKind.Scalar when type.Scalar!.IsNumber => OfNumber(type, value, isFromJson),
            PortKind.Scalar when type.Scalar!.IsString => OfString(type.Constraints, value),
            PortKind.Scalar => [type.Name == "Uri" ? $"{value}.IsAbsoluteUri" : null],
            PortKind.Enum => [isFromJson ? null : $"{value} is {AnyMember(type)}"],
            PortKind.Record => [OfRecord(type, value)],
            _ => OfCollection(type, value),
        };
        return own.Append(type.Constraints.Allowed.Count == 0 ? null : OneOf(type, value));
    }

    private string OneOf(TypeModel type, string value)
    {
        string[] allowed = [.. type.Constraints.Allowed.Where(json => json != "null" || type.Scalar?.Json == JsonTypes.Any)];
        string?[] literals = [.. allowed.Select(json => Literals.FromJson(NodeValue.ParseTrusted(json), type))];
        return allowed.Length > 0 && literals.All(literal => literal is not null)
            ? $"{value} is {string.Join(" or ", literals.Distinct())}"
            : $"{methods.Constant($"[{string.Join(",", allowed)}]")}.GetArray().Contains({writers.WriterOf(type)}({value}))";
    }

    private IEnumerable<string?> OfNumber(TypeModel type, string value, bool isFromJson)
    {
        Constraints c = type.Constraints;
        yield return !isFromJson && type.Name is "float" or "double" ? $"{type.Name}.IsFinite({value})" : null;
        yield return Compare(">=", c.Minimum);
        yield return Compare(">", c.ExclusiveMinimum);
        yield return Compare("<=", c.Maximum);
        yield return Compare("<", c.ExclusiveMaximum);
        if (c.MultipleOf is { } divisor)
        {
            // In binary floating point 0.3 % 0.1 is not 0.
            yield return type.Name is not ("float" or "double") && Literal(divisor) is { } step
                ? $"{value} % {step} == 0"
                : $"ValueChecker.IsMultipleOf({writers.WriterOf(type)}({value}), {methods.Constant(divisor)})";
        }

        string? Literal(string number) => Literals.FromJson(NodeValue.ParseTrusted(number), type);

        string? Compare(string comparison, string? bound) =>
            bound is null ? null
            : Literal(bound) is { } literal ? $"{value} {comparison} {literal}"
            : $"ValueChecker.Compare({writers.WriterOf(type)}({value}), {methods.Constant(bound)}) {comparison} 0";
    }

    private IEnumerable<string?> OfString(Constraints c, string value)
    {
        yield return c.MinLength is { } least ? $"ValueChecker.HasMinLength({value}, {least})" : null;
        yield return c.MaxLength is { } most ? $"ValueChecker.HasMaxLength({value}, {most})" : null;
        yield return c.Format is { } format ? $"ValueChecker.HasFormat({value}, {Literals.Quote(format)})" : null;
        if (c.Pattern is { } pattern)
        {
            string field = methods.Get("Text", pattern, "Pattern", (code, name) =>
                code.Line($"private static readonly Pattern {name} = new({Literals.Quote(pattern)});")
            );
            yield return $"checker.Matches({value}, {field})";
        }
    }

    private IEnumerable<string?> OfCollection(TypeModel type, string value)
    {
        Constraints c = type.Constraints;
        string count = type.Collection!.Count is { } property ? $"{value}.{property}" : $"global::System.Linq.Enumerable.Count({value})";
        yield return type.IsValueType ? $"!{value}.IsDefault" : null;
        yield return c.MinLength is { } least ? $"{count} >= {least}" : null;
        yield return c.MaxLength is { } most ? $"{count} <= {most}" : null;
        if (NeedsCheck(type.Element!))
        {
            yield return $"{methods.Get("AreValid", type with { Constraints = Constraints.None, AllowsNull = false }, type.SimpleName, (code, name) => WriteItemCheck(code, name, type))}({value}, checker)";
        }

        yield return c.UniqueItems && type.Kind == PortKind.List ? $"ValueChecker.HasUniqueItems({writers.WriterOf(type)}({value}))" : null;
    }

    private void WriteItemCheck(CodeWriter code, string name, TypeModel type)
    {
        using (code.Block($"private static bool {name}({type.Name} items, ValueChecker checker)"))
        {
            WriteLoop(code, type, "items", item => Condition(type.Element!, item));
        }
    }

    private string? OfRecord(TypeModel type, string value)
    {
        RecordModel record = ports.RecordOf(type);
        return !NeedsCheck(record) ? null : methods.Get("IsValid", record.Key, record.SimpleName, (code, name) =>
            {
                using (code.Block($"private static bool {name}({record.Name} value, ValueChecker checker)"))
                {
                    if (ports.IsRecursive(record))
                    {
                        code.Line(Methods.GuardStack);
                    }

                    code.ReturnAll([.. record.Members.Select(OfMember).OfType<string>(), .. Rules(record, "value")]);
                }
            }) + $"({value}, checker)";
    }

    private string? OfMember(MemberModel member)
    {
        string value = $"value.{member.Name}";
        string? condition = Condition(member.Type, member.Wrapper == Wrapper.Optional ? value + ".Value" : value);
        return member switch
        {
            { Wrapper: Wrapper.Optional, IsRequired: true } => All([$"{value}.HasValue", condition]),
            { Wrapper: Wrapper.Optional } when condition is not null => $"(!{value}.HasValue || ({condition}))",

            // A default that JSON cannot hold, such as NaN, is what an absent member is meant to get.
            { Default: { Json: null, Expression: { } fallback } } when condition is not null =>
                $"(({condition}) || {value}.Equals({fallback}))",
            _ => condition,
        };
    }

    private bool NeedsCheck(RecordModel record) =>
        record.HasRule || record.IsValidatable || record.Members.Any(member => IsRequiredOptional(member) || NeedsCheck(member.Type));

    private static bool IsRequiredOptional(MemberModel member) => member is { Wrapper: Wrapper.Optional, IsRequired: true };

    /// <summary>Whether <see cref="Condition"/> gives one. It looks ahead without recursing, since records may contain themselves.</summary>
    private bool NeedsCheck(TypeModel start) =>
        ports
            .Reachable(start)
            .Any(type =>
                (
                    type.Constraints != Constraints.None
                    && type.Constraints != Constraints.None with { UniqueItems = type.Kind == PortKind.Set }
                )
                || type
                    is { IsValueType: false, AllowsNull: false }
                        or { Kind: PortKind.Enum }
                        or { Kind: PortKind.List, IsValueType: true }
                        or { Name: "float" or "double" or "Uri" }
                || (
                    type.Kind == PortKind.Record
                    && ports.RecordOf(type) is var record
                    && (record.HasRule || record.IsValidatable || record.Members.Any(IsRequiredOptional))
                )
            );
}
