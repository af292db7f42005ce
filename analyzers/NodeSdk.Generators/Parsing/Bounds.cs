using NodeSdk.Generators.Model;
using NodeSdk.Values;

namespace NodeSdk.Generators.Parsing;

/// <summary>Checks that a type's lower and upper bounds leave room for a value.</summary>
internal static class Bounds
{
    /// <summary>Returns why no value can lie within a type's bounds, or null if one can.</summary>
    public static string? FindContradiction(TypeModel type)
    {
        Constraints constraints = type.Constraints;
        if (constraints == Constraints.None)
        {
            return null;
        }

        if (constraints.MinLength > constraints.MaxLength)
        {
            return $"its minimum length, {constraints.MinLength}, is above its maximum, {constraints.MaxLength}.";
        }

        string? min = constraints.Minimum ?? type.Scalar?.MinValue;
        string? max = constraints.Maximum ?? type.Scalar?.MaxValue;
        return FindContradiction(min, max, isExclusive: false)
            ?? FindContradiction(min, constraints.ExclusiveMaximum, isExclusive: true)
            ?? FindContradiction(constraints.ExclusiveMinimum, max, isExclusive: true)
            ?? FindContradiction(constraints.ExclusiveMinimum, constraints.ExclusiveMaximum, isExclusive: true);
    }

    private static string? FindContradiction(string? min, string? max, bool isExclusive)
    {
        if (min is null || max is null)
        {
            return null;
        }

        return Numbers.Compare(Numbers.Parse(min), Numbers.Parse(max)) switch
        {
            > 0 => $"its minimum, {min}, is above its maximum, {max}.",
            0 when isExclusive => $"its minimum, {min}, is not below its maximum, {max}.",
            _ => null,
        };
    }
}
