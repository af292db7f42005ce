using System.Globalization;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Generators.Parsing;

/// <summary>Adds what one attribute asks for to a type's constraints, or reports why it cannot. Where two attributes overlap, both hold.</summary>
internal sealed class ConstraintBuilder(ParseContext context, AttributeData attribute, TypeModel declared, bool admitsNullAnyway)
{
    private readonly TypeModel _type = declared.Underlying;
    private Constraints _constraints = declared.Underlying.Constraints;

    private bool IsString => _type.Scalar is { IsString: true };

    private bool IsList => _type.Kind is PortKind.List or PortKind.Set;

    public Constraints Range()
    {
        int first = attribute.ConstructorArguments.Length - 2;
        Bound(attribute.Positional(first), isLower: true, attribute.Named("MinimumIsExclusive") is true);
        return Bound(attribute.Positional(first + 1), isLower: false, attribute.Named("MaximumIsExclusive") is true);
    }

    public Constraints Bound(object? value, bool isLower, bool isExclusive)
    {
        if (_type.Scalar is not { IsNumber: true } scalar)
        {
            return Misfit("it is for numbers.");
        }

        if (value is double infinite && double.IsInfinity(infinite) && infinite < 0 == isLower)
        {
            return _constraints;
        }

        if (ToNumber(value) is not { } bound)
        {
            return Misfit(
                $"'{Convert.ToString(value, CultureInfo.InvariantCulture)}' is not a number. Write it with a decimal point, as in \"0.5\"."
            );
        }

        // A bound that the type itself already keeps, such as double.MaxValue, says nothing.
        string? current = (isLower, isExclusive) switch
        {
            (true, false) => _constraints.Minimum ?? scalar.Lowest,
            (true, true) => _constraints.ExclusiveMinimum,
            (false, false) => _constraints.Maximum ?? scalar.Highest,
            (false, true) => _constraints.ExclusiveMaximum,
        };
        if (current is not null && Numbers.Compare(bound, Numbers.Parse(current)) * (isLower ? 1 : -1) <= 0)
        {
            return _constraints;
        }

        string text = Numbers.ToText(bound);
        return _constraints = (isLower, isExclusive) switch
        {
            (true, false) => _constraints with { Minimum = text },
            (true, true) => _constraints with { ExclusiveMinimum = text },
            (false, false) => _constraints with { Maximum = text },
            (false, true) => _constraints with { ExclusiveMaximum = text },
        };
    }

    public Constraints MultipleOf(object? value) =>
        _type.Scalar is not { IsNumber: true } ? Misfit("it is for numbers.")
        : ToNumber(value) is not { } divisor || Numbers.Compare(divisor, 0) <= 0 ? Misfit("its argument must be above 0.")
        : _constraints.MultipleOf is not null ? Unsupported("a schema has room for one only")
        : _constraints with { MultipleOf = Numbers.ToText(divisor) };

    /// <param name="least">The least length, if there is one.</param>
    /// <param name="most">The greatest length, if there is one.</param>
    /// <param name="ofItems">Whether it counts items or characters; null where it does either.</param>
    public Constraints Length(object? least, object? most, bool? ofItems = null)
    {
        if (!((IsString && ofItems != true) || (IsList && ofItems != false)))
        {
            return Misfit(
                ofItems switch
                {
                    true => "it is for lists and sets.",
                    false => "it is for strings.",
                    null => "it is for strings, lists and sets.",
                }
            );
        }

        (int? min, int? max) = (ToCount(least), ToCount(most));
        return min < 0 || max < 0
            ? Misfit("a length cannot be negative.")
            : _constraints with
            {
                MinLength = min > (_constraints.MinLength ?? 0) ? min : _constraints.MinLength,
                MaxLength = max < (_constraints.MaxLength ?? int.MaxValue) ? max : _constraints.MaxLength,
            };
    }

    /// <param name="pattern">The regular expression.</param>
    /// <param name="isWhole">Whether it must match the whole string, as for DataAnnotations, or any part, as in a schema.</param>
    public Constraints Pattern(string pattern, bool isWhole)
    {
        if (!IsString)
        {
            return Misfit("it is for strings.");
        }

        string ecma = isWhole ? Anchor(pattern) : pattern;

        // The bare pattern is checked too: wrapping "a)(b" in a group would hide its fault.
        if ((new EcmaPattern(ecma).FindFault() ?? new EcmaPattern(isWhole ? Bare(pattern) : "").FindFault()) is { } fault)
        {
            context.Fail(Rules.InvalidPattern, attribute.Location("pattern"), Wording.OneLine(pattern), fault);
            return _constraints;
        }

        return _constraints = _constraints with
        {
            Pattern = _constraints.Pattern is { } other && other != ecma ? $@"^(?=[\s\S]*?(?:{other}))(?=[\s\S]*?(?:{ecma}))" : ecma,
        };
    }

    public Constraints Format(string format) =>
        !IsString ? Misfit("it is for strings.")
        : _constraints.Format is { } other && other != format ? Misfit($"the member already has the format '{other}'.")
        : _constraints with { Format = format };

    /// <summary>DataAnnotations means these three schemes by a URL.</summary>
    public Constraints Url()
    {
        _constraints = IsString ? Pattern("^([Hh][Tt][Tt][Pp][Ss]?|[Ff][Tt][Pp])://", isWhole: false) : _constraints;
        return Format("uri");
    }

    public Constraints UniqueItems(bool unique) =>
        IsList ? _constraints with { UniqueItems = unique || _constraints.UniqueItems } : Misfit("it is for lists.");

    public Constraints Allowed()
    {
        if (_type.Kind is not (PortKind.Scalar or PortKind.Enum))
        {
            return Misfit("it is for single values.");
        }

        TypedConstant argument = attribute.ConstructorArguments[0];
        Schema schema = SchemaReader.ReadGenerated(
            SchemaEmitter.OfType(
                declared with
                {
                    Constraints = Constraints.None,
                    Element = declared.Element is null ? null : _type with { Constraints = Constraints.None },
                },
                null
            )
        );
        List<NodeValue> values = admitsNullAnyway && declared.AllowsNull ? [NodeValue.Null] : [];
        foreach (TypedConstant item in argument is { Kind: TypedConstantKind.Array, IsNull: false } ? argument.Values : [argument])
        {
            NodeValue? json =
                item.IsNull ? NodeValue.Null
                : item.Kind == TypedConstantKind.Array ? default(NodeValue?)
                : Literals.ToJson(item.Value, item.Type);
            if (json is not { } value || SchemaValidator.Explain(schema, value, "", GraphLimits.Default).Length > 0)
            {
                return Misfit($"{json?.ToString() ?? "one of its arguments"} is not a value of that type.");
            }

            values.Add(value);
        }

        string[] allowed =
        [
            .. values
                .Distinct()
                .Select(value => value.ToJsonString())
                .Where(value => _constraints.Allowed.Count == 0 || _constraints.Allowed.Contains(value)),
        ];
        return allowed.Length == 0 ? Misfit("it allows no value.") : _constraints with { Allowed = new(allowed) };
    }

    public Constraints Unsupported(string reason)
    {
        context.Report(Rules.UnsupportedValidation, attribute.Location(), attribute.ShortName(), reason);
        return _constraints;
    }

    /// <summary>Drops the anchors and options that .NET patterns often start and end with, and ECMA-262 cannot spell.</summary>
    private static string Bare(string pattern)
    {
        pattern = pattern.StartsWith("(?i)", StringComparison.Ordinal) ? pattern[4..] : pattern;
        pattern = pattern.StartsWith(@"\A", StringComparison.Ordinal) ? pattern[2..] : pattern;
        return pattern is [.., not '\\', '\\', 'z' or 'Z'] ? pattern[..^2] : pattern;
    }

    private static string Anchor(string pattern) =>
        $"^(?{(pattern.StartsWith("(?i)", StringComparison.Ordinal) ? "i" : "")}:{Bare(pattern)})$";

    private static NodeValue? ToNumber(object? value) =>
        value is string text ? Literals.ParseNumber(text)
        : value is null ? default(NodeValue?)
        : Literals.ToJson(value, null);

    private static int? ToCount(object? value) =>
        value is null ? null : (int)Math.Min(Convert.ToInt64(value, CultureInfo.InvariantCulture), int.MaxValue);

    private Constraints Misfit(string reason)
    {
        context.Report(Rules.MisplacedConstraint, attribute.Location(), attribute.ShortName(), _type.Name.Replace("global::", ""), reason);
        return _constraints;
    }
}
