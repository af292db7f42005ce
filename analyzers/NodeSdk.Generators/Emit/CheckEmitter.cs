using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Emit;

/// <summary>
/// Writes constraint checks on typed values. Checking the typed value rather than its JSON lets a record that
/// arrives by reference be checked without converting it.
/// </summary>
internal sealed class CheckEmitter(PortsModel ports, HelperMembers helpers, WriterEmitter writers)
{
    /// <summary>Returns a condition that holds when <paramref name="value"/> is valid, or null if every value is.</summary>
    /// <param name="type">The type and its constraints.</param>
    /// <param name="value">An expression with no side effects.</param>
    /// <param name="isFromJson">Whether a reader has just produced it, so that an enum is named and a number is finite.</param>
    public string? Condition(TypeModel type, string value, bool isFromJson = false)
    {
        string underlyingValue = type.Kind == PortKind.Nullable ? $"{value}.Value" : value;
        string? whenNotNull = All(ConditionsOf(type.Underlying, underlyingValue, isFromJson));
        if (type.AllowsNull && type.Underlying.Constraints.AllowedIncludesNull)
        {
            return whenNotNull is null ? null : $"({value} is null || ({whenNotNull}))";
        }

        bool canBeNull = !type.IsValueType || type.AllowsNull;
        return canBeNull ? All([$"{value} is not null", whenNotNull]) : whenNotNull;
    }

    /// <summary>Returns a condition for each rule that a record implements itself.</summary>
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

    /// <summary>Returns the condition that the value of an enum has a name, or is a combination of named flags.</summary>
    public static string IsNamed(TypeModel type, string value, HelperMembers helpers)
    {
        IEnumerable<string> members = type.EnumMembers.Where(member => !member.IsSynonym).Select(member => $"{type.Name}.{member.Name}");
        return type.IsFlags
            ? $"{helpers.FlagNames(type)}.CanWrite(unchecked((ulong){value}))"
            : $"{value} is {string.Join(" or ", members)}";
    }

    /// <summary>Writes statements that return whether a condition holds for the class that a polymorphic value has.</summary>
    public static void WriteVariants(CodeWriter code, Polymorphism polymorphism, Func<TypeModel, string, string?> conditionOf)
    {
        foreach (TypeModel variant in polymorphism.Variants.Select(variant => variant.Type))
        {
            code.If($"value is {variant.Name}", $"return {conditionOf(variant, $"(({variant.Name})value)") ?? "true"};").Gap();
        }

        code.Line("return true;");
    }

    /// <summary>Writes statements that return whether a condition holds for every item of a collection, and for every key.</summary>
    public static void WriteLoop(CodeWriter code, TypeModel type, string items, Func<TypeModel, string, string?> conditionOf)
    {
        CollectionType collection = type.Collection!;
        string? ofKey = type.Key is null ? null : conditionOf(type.Key, "item.Key");
        string? ofItem = conditionOf(type.Element!, type.Kind == PortKind.Dictionary ? "item.Value" : "item");
        if (All([ofKey, ofItem]) is { } condition)
        {
            string loop = collection.HasIndexer
                ? $"for (int i = 0; i < {items}.{collection.CountProperty}; i++)"
                : $"foreach (var item in {items})";
            using (code.Block(loop))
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

    private static string? All(IEnumerable<string?> conditions)
    {
        string all = string.Join(" && ", conditions.OfType<string>());
        return all.Length > 0 ? all : null;
    }

    private static string? LiteralOf(string json, TypeModel type) => Literals.FromJson(NodeValue.ParseTrusted(json), type);

    private static bool IsRequiredOptional(MemberModel member) => member is { Wrapper: Wrapper.Optional, IsRequired: true };

    private IEnumerable<string?> ConditionsOf(TypeModel type, string value, bool isFromJson)
    {
        IEnumerable<string?> ofKind = type.Kind switch
        {
            PortKind.Scalar when type.Scalar!.IsNumber => OfNumber(type, value, isFromJson),
            PortKind.Scalar when type.Scalar!.IsString => OfString(type.Constraints, value),
            PortKind.Scalar => type.Name == "Uri" ? [$"{value}.IsAbsoluteUri"] : [],
            PortKind.Enum => isFromJson ? [] : [IsNamed(type, value, helpers)],
            PortKind.Custom => [],
            PortKind.Record => [OfRecord(type, value)],
            _ => OfCollection(type, value),
        };
        return type.Constraints.Allowed.Count == 0 ? ofKind : ofKind.Append(IsAllowedValue(type, value));
    }

    private string IsAllowedValue(TypeModel type, string value)
    {
        string[] allowed = [.. type.Constraints.Allowed.Where(json => json != "null" || type.Scalar?.Json == JsonTypes.Any)];
        string?[] literals = [.. allowed.Select(json => LiteralOf(json, type))];
        if (allowed.Length > 0 && literals.All(literal => literal is not null))
        {
            return $"{value} is {string.Join(" or ", literals.Distinct())}";
        }

        string allowedArray = helpers.Constant($"[{string.Join(",", allowed)}]");
        return $"{allowedArray}.GetArray().Contains({writers.ToJson(type, value)})";
    }

    private IEnumerable<string?> OfNumber(TypeModel type, string value, bool isFromJson)
    {
        Constraints constraints = type.Constraints;
        if (type is { IsFloatingPoint: true, AllowsNamedNumbers: false } && !isFromJson)
        {
            yield return $"{type.Name}.IsFinite({value})";
        }

        yield return Compare(type, value, ">=", constraints.Minimum);
        yield return Compare(type, value, ">", constraints.ExclusiveMinimum);
        yield return Compare(type, value, "<=", constraints.Maximum);
        yield return Compare(type, value, "<", constraints.ExclusiveMaximum);
        if (constraints.MultipleOf is { } divisor)
        {
            // In binary floating point 0.3 % 0.1 is not 0.
            yield return !type.IsFloatingPoint && LiteralOf(divisor, type) is { } literal
                ? $"{value} % {literal} == 0"
                : $"ValueChecker.IsMultipleOf({ToNumber(type, value)}, {helpers.Constant(divisor)})";
        }
    }

    /// <summary>Returns the expression for a number as JSON, even if its member is written as a string.</summary>
    private static string ToNumber(TypeModel type, string value) => $"{type.Scalar!.Method("Write")}({value})";

    private string? Compare(TypeModel type, string value, string comparison, string? bound)
    {
        if (bound is null)
        {
            return null;
        }

        return LiteralOf(bound, type) is { } literal
            ? $"{value} {comparison} {literal}"
            : $"ValueChecker.Compare({ToNumber(type, value)}, {helpers.Constant(bound)}) {comparison} 0";
    }

    private IEnumerable<string?> OfString(Constraints constraints, string value)
    {
        if (constraints.MinLength is { } min)
        {
            yield return $"ValueChecker.HasMinLength({value}, {min})";
        }

        if (constraints.MaxLength is { } max)
        {
            yield return $"ValueChecker.HasMaxLength({value}, {max})";
        }

        if (constraints.Format is { } format)
        {
            yield return $"ValueChecker.HasFormat({value}, {Literals.Quote(format)})";
        }

        if (constraints.Pattern is { } pattern)
        {
            string field = helpers.GetOrAdd("Text", pattern, "Pattern", (code, name) =>
                code.Line($"private static readonly Pattern {name} = new({Literals.Quote(pattern)});")
            );
            yield return $"checker.Matches({value}, {field})";
        }
    }

    private IEnumerable<string?> OfCollection(TypeModel type, string value)
    {
        if (type.IsValueType)
        {
            yield return $"!{value}.IsDefault";
        }

        string count = type.Collection!.CountProperty is { } property
            ? $"{value}.{property}"
            : $"global::System.Linq.Enumerable.Count({value})";
        if (type.Constraints.MinLength is { } min)
        {
            yield return $"{count} >= {min}";
        }

        if (type.Constraints.MaxLength is { } max)
        {
            yield return $"{count} <= {max}";
        }

        if (NeedsCheck(type.Element!) || (type.Key is { } key && NeedsCheck(key)))
        {
            // Collections that differ only in their own constraints share the check of their items.
            TypeModel unconstrained = type with { Constraints = Constraints.None, AllowsNull = false };
            string method = helpers.GetOrAdd("AreValid", unconstrained, type.SimpleName, (code, name) => WriteItemCheck(code, name, type));
            yield return $"{method}({value}, checker)";
        }

        if (type.Constraints.UniqueItems && type.Kind == PortKind.List)
        {
            yield return $"ValueChecker.HasUniqueItems({writers.ToJson(type, value)})";
        }
    }

    private void WriteItemCheck(CodeWriter code, string name, TypeModel type)
    {
        using (code.Block($"private static bool {name}({type.Name} items, ValueChecker checker)"))
        {
            WriteLoop(code, type, "items", (part, item) => Condition(part, item));
        }
    }

    private string? OfRecord(TypeModel type, string value)
    {
        RecordModel record = ports.RecordOf(type);
        if (!HasOwnCheck(record) && !record.Parts.Any(NeedsCheck))
        {
            return null;
        }

        string method = helpers.GetOrAdd("IsValid", record.Key, record.SimpleName, (code, name) => WriteRecordCheck(code, name, record));
        return $"{method}({value}, checker)";
    }

    private void WriteRecordCheck(CodeWriter code, string name, RecordModel record)
    {
        using (code.Block($"private static bool {name}({record.Name} value, ValueChecker checker)"))
        {
            if (ports.IsRecursive(record))
            {
                code.If(Snippets.IsStackFull, "return false;").Gap();
            }

            if (record.Polymorphism is { } polymorphism)
            {
                WriteVariants(code, polymorphism, OfRecord);
                return;
            }

            code.ReturnAll([.. record.Members.Select(OfMember).OfType<string>(), .. Rules(record, "value")]);
        }
    }

    private string? OfMember(MemberModel member)
    {
        string value = helpers.Read(member, "value");
        string? condition = Condition(member.Type, member.Wrapper == Wrapper.Optional ? value + ".Value" : value);
        return member switch
        {
            { Wrapper: Wrapper.Optional, IsRequired: true } => All([$"{value}.HasValue", condition]),
            _ when condition is null => null,
            { Wrapper: Wrapper.Optional } => $"(!{value}.HasValue || ({condition}))",

            // A default that JSON cannot hold, such as NaN, is what an absent member is meant to get.
            { Default: { Json: null, Expression: { } fallback } } => $"(({condition}) || {value}.Equals({fallback}))",
            _ => condition,
        };
    }

    /// <summary>Whether <see cref="Condition"/> would give a condition. It does not recurse, since a record may contain itself.</summary>
    private bool NeedsCheck(TypeModel type) => ports.Reachable(type).Any(HasOwnCheck);

    /// <summary>Whether a type needs a check, leaving aside the types within it.</summary>
    private bool HasOwnCheck(TypeModel type)
    {
        // The items of a set are unique without any check.
        Constraints implied = Constraints.None with { UniqueItems = type.Kind == PortKind.Set };
        bool isConstrained = type.Constraints != Constraints.None && type.Constraints != implied;
        bool mustNotBeNull = type is { IsValueType: false, AllowsNull: false };
        return isConstrained
            || mustNotBeNull
            || type.HasValuesWithoutJson
            || type.Name == "Uri"
            || (type.Kind == PortKind.Record && HasOwnCheck(ports.RecordOf(type)));
    }

    private static bool HasOwnCheck(RecordModel record) => record.HasRule || record.IsValidatable || record.Members.Any(IsRequiredOptional);
}
