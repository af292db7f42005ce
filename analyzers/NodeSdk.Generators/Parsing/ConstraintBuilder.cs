using System.Globalization;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Adds what one attribute asks for to a type's constraints, or reports why it cannot. Each method returns the constraints as they
/// then stand. Where two attributes overlap, both hold.
/// </summary>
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
            return ReportMisplaced("it is for numbers.");
        }

        if (value is double number && number == (isLower ? double.NegativeInfinity : double.PositiveInfinity))
        {
            return _constraints;
        }

        if (ToNumber(value) is not { } bound)
        {
            string given = Convert.ToString(value, CultureInfo.InvariantCulture);
            return ReportMisplaced($"'{given}' is not a number. Write it with a decimal point, as in \"0.5\".");
        }

        // A bound that the type itself already keeps, such as double.MaxValue, says nothing.
        string? current = (isLower, isExclusive) switch
        {
            (true, false) => _constraints.Minimum ?? scalar.MinValue,
            (true, true) => _constraints.ExclusiveMinimum,
            (false, false) => _constraints.Maximum ?? scalar.MaxValue,
            (false, true) => _constraints.ExclusiveMaximum,
        };
        if (current is not null && !IsTighter(bound, Numbers.Parse(current), isLower))
        {
            return _constraints;
        }

        string text = Numbers.ToText(bound);
        _constraints = (isLower, isExclusive) switch
        {
            (true, false) => _constraints with { Minimum = text },
            (true, true) => _constraints with { ExclusiveMinimum = text },
            (false, false) => _constraints with { Maximum = text },
            (false, true) => _constraints with { ExclusiveMaximum = text },
        };
        return _constraints;
    }

    public Constraints MultipleOf(object? value)
    {
        if (_type.Scalar is not { IsNumber: true })
        {
            return ReportMisplaced("it is for numbers.");
        }

        if (ToNumber(value) is not { } divisor || Numbers.Compare(divisor, 0) <= 0)
        {
            return ReportMisplaced("its argument must be above 0.");
        }

        if (_constraints.MultipleOf is not null)
        {
            return Unsupported("a schema has room for one only");
        }

        return _constraints with
        {
            MultipleOf = Numbers.ToText(divisor),
        };
    }

    /// <summary>Limits the length of a string or a list.</summary>
    /// <param name="minimum">The minimum length, if there is one.</param>
    /// <param name="maximum">The maximum length, if there is one.</param>
    /// <param name="ofItems">Whether the attribute counts items or characters, or null if it can count either.</param>
    public Constraints Length(object? minimum, object? maximum, bool? ofItems = null)
    {
        string? fault = ofItems switch
        {
            true when !IsList => "it is for lists and sets.",
            false when !IsString => "it is for strings.",
            null when !IsList && !IsString => "it is for strings, lists and sets.",
            _ => null,
        };
        if (fault is not null)
        {
            return ReportMisplaced(fault);
        }

        int? min = ToCount(minimum);
        int? max = ToCount(maximum);
        if (min < 0 || max < 0)
        {
            return ReportMisplaced("a length cannot be negative.");
        }

        return _constraints with
        {
            MinLength = min > (_constraints.MinLength ?? 0) ? min : _constraints.MinLength,
            MaxLength = max < (_constraints.MaxLength ?? int.MaxValue) ? max : _constraints.MaxLength,
        };
    }

    /// <summary>Requires a string to match a regular expression.</summary>
    /// <param name="pattern">The regular expression.</param>
    /// <param name="isWhole">Whether it must match the whole string, as for DataAnnotations, or any part, as in a schema.</param>
    public Constraints Pattern(string pattern, bool isWhole)
    {
        if (!IsString)
        {
            return ReportMisplaced("it is for strings.");
        }

        string ecma = isWhole ? Anchor(pattern) : pattern;

        // The bare pattern is checked too: wrapping "a)(b" in a group would hide its fault.
        string? fault = new EcmaPattern(ecma).FindFault();
        if (fault is null && isWhole)
        {
            fault = new EcmaPattern(Bare(pattern)).FindFault();
        }

        if (fault is not null)
        {
            context.Fail(Rules.InvalidPattern, attribute.Location("pattern"), Wording.OneLine(pattern), fault);
            return _constraints;
        }

        // A schema has room for one pattern, so two are combined as lookaheads.
        if (_constraints.Pattern is { } other && other != ecma)
        {
            ecma = $@"^(?=[\s\S]*?(?:{other}))(?=[\s\S]*?(?:{ecma}))";
        }

        _constraints = _constraints with { Pattern = ecma };
        return _constraints;
    }

    public Constraints Format(string format)
    {
        if (!IsString)
        {
            return ReportMisplaced("it is for strings.");
        }

        if (_constraints.Format is { } other && other != format)
        {
            return ReportMisplaced($"the member already has the format '{other}'.");
        }

        return _constraints with
        {
            Format = format,
        };
    }

    /// <summary>Requires a URL with one of the three schemes that DataAnnotations accepts.</summary>
    public Constraints Url()
    {
        if (IsString)
        {
            Pattern("^([Hh][Tt][Tt][Pp][Ss]?|[Ff][Tt][Pp])://", isWhole: false);
        }

        return Format("uri");
    }

    public Constraints UniqueItems(bool unique) =>
        IsList ? _constraints with { UniqueItems = unique || _constraints.UniqueItems } : ReportMisplaced("it is for lists.");

    public Constraints Allowed()
    {
        if (_type.Kind is not (PortKind.Scalar or PortKind.Enum))
        {
            return ReportMisplaced("it is for single values.");
        }

        TypedConstant argument = attribute.ConstructorArguments[0];
        IEnumerable<TypedConstant> items = argument is { Kind: TypedConstantKind.Array, IsNull: false } ? argument.Values : [argument];
        Schema schema = UnconstrainedSchema();
        List<NodeValue> values = admitsNullAnyway && declared.AllowsNull ? [NodeValue.Null] : [];
        foreach (TypedConstant item in items)
        {
            NodeValue? json = ToJson(item);
            if (json is not { } value || SchemaValidator.Explain(schema, value, "", GraphLimits.Default).Length > 0)
            {
                return ReportMisplaced($"{json?.ToString() ?? "one of its arguments"} is not a value of that type.");
            }

            values.Add(value);
        }

        IEnumerable<string> given = values.Distinct().Select(value => value.ToJsonString());
        EquatableArray<string> allowed = [.. given.Where(value => _constraints.Allowed.Count == 0 || _constraints.Allowed.Contains(value))];
        return allowed.Count == 0 ? ReportMisplaced("it allows no value.") : _constraints with { Allowed = allowed };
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

    private static string Anchor(string pattern)
    {
        string flags = pattern.StartsWith("(?i)", StringComparison.Ordinal) ? "i" : "";
        return $"^(?{flags}:{Bare(pattern)})$";
    }

    private static bool IsTighter(NodeValue bound, NodeValue current, bool isLower)
    {
        int order = Numbers.Compare(bound, current);
        return isLower ? order > 0 : order < 0;
    }

    private static NodeValue? ToNumber(object? value) =>
        value switch
        {
            null => default(NodeValue?),
            string text => Literals.ParseNumber(text),
            _ => Literals.ToJson(value, null),
        };

    private static NodeValue? ToJson(TypedConstant constant) =>
        constant switch
        {
            { IsNull: true } => NodeValue.Null,
            { Kind: TypedConstantKind.Array } => default(NodeValue?),
            _ => Literals.ToJson(constant.Value, constant.Type),
        };

    private static int? ToCount(object? value) =>
        value is null ? null : (int)Math.Min(Convert.ToInt64(value, CultureInfo.InvariantCulture), int.MaxValue);

    private Schema UnconstrainedSchema()
    {
        TypeModel type = declared with
        {
            Constraints = Constraints.None,
            Element = declared.Element is null ? null : _type with { Constraints = Constraints.None },
        };
        return SchemaReader.ReadGenerated(SchemaEmitter.OfType(type, ports: null));
    }

    private Constraints ReportMisplaced(string reason)
    {
        context.Report(Rules.MisplacedConstraint, attribute.Location(), attribute.ShortName(), _type.Name.Replace("global::", ""), reason);
        return _constraints;
    }
}
