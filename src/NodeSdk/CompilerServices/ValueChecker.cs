using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>
/// Checks, for generated binders, the constraints that need more than a comparison. It runs the same code as the schema validator.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ValueChecker
{
    private readonly TimeSpan _regexTimeout;

    /// <summary>The constraint and message of a failure that a schema cannot explain, or that is too slow to find again.</summary>
    private (string Constraint, string Problem)? _failure;

    internal ValueChecker(GraphLimits limits) => _regexTimeout = limits.RegexTimeout;

    /// <summary>The internal parameter that was looked up last. If binding fails for no other reason, this one is the cause.</summary>
    internal string? LastInjected { get; set; }

    /// <summary>Tests a class or a struct for null, without boxing it even in unoptimized code.</summary>
    public static bool IsNotNull<T>(T value) => typeof(T).IsValueType || value is not null;

    /// <summary>Checks the schema keyword <c>minLength</c>.</summary>
    public static bool HasMinLength(string text, int length) => CodePoints.AtLeast(text, length);

    /// <summary>Checks the schema keyword <c>maxLength</c>.</summary>
    public static bool HasMaxLength(string text, int length) => CodePoints.AtMost(text, length);

    /// <summary>Checks the schema keyword <c>format</c>.</summary>
    public static bool HasFormat(string text, string format) => ValueFormats.Accepts(ValueFormats.Parse(format, null), text.AsSpan());

    /// <summary>Checks the schema keyword <c>multipleOf</c>.</summary>
    public static bool IsMultipleOf(NodeValue number, NodeValue divisor) => Numbers.IsMultipleOf(number, divisor);

    /// <summary>Orders two numbers exactly, for a bound that the port's own type cannot hold.</summary>
    public static int Compare(NodeValue number, NodeValue bound) => Numbers.Compare(number, bound);

    /// <summary>Checks the schema keyword <c>uniqueItems</c>.</summary>
    public static bool HasUniqueItems(NodeValue array) => SchemaValidator.AreUnique(array.Items);

    /// <summary>Whether an object has at least one of these members.</summary>
    public static bool HasAny(NodeValue json, params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            if (json.TryGet(name, out _))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Checks that an object has no members but these, as <c>"additionalProperties": false</c> demands.</summary>
    public static bool HasOnly(NodeValue record, params ReadOnlySpan<string> names)
    {
        foreach (Member member in record.Members)
        {
            if (!names.Contains(member.Name))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Checks the schema keyword <c>pattern</c>.</summary>
    public bool Matches(string text, Pattern pattern)
    {
        try
        {
            return pattern.Ecma.IsMatch(text, _regexTimeout);
        }
        catch (PatternTimeoutException e)
        {
            return Fail("pattern", e.Message);
        }
    }

    /// <summary>Checks the rule of a record that implements <see cref="IRecordRule"/>.</summary>
    public bool FollowsRule<T>(T record)
        where T : IRecordRule
    {
        if (record.Check() is { } problem)
        {
            return Fail("rule", problem);
        }

        return true;
    }

    /// <summary>Checks the rule of a record that implements <see cref="IValidatableObject"/>.</summary>
    public bool Validates(IValidatableObject record)
    {
        var context = new ValidationContext(record, record.GetType().Name, serviceProvider: null, items: null);
        string[] problems =
        [
            .. record.Validate(context).Where(result => result is not null).Select(result => result.ErrorMessage ?? "Not valid."),
        ];
        if (problems.Length > 0)
        {
            return Fail("rule", string.Join(" ", problems));
        }

        return true;
    }

    /// <summary>Returns the failure that was recorded last, if any, and clears it.</summary>
    internal (string Constraint, string Problem)? TakeFailure()
    {
        (string, string)? failure = _failure;
        _failure = null;
        return failure;
    }

    private bool Fail(string constraint, string problem)
    {
        _failure = (constraint, problem);
        return false;
    }
}
