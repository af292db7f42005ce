using NodeSdk.Generators.Model;
using NodeSdk.Values;

namespace NodeSdk.Generators.Parsing;

internal static class Bounds
{
    /// <summary>Why no value can lie within a type's bounds, or null.</summary>
    public static string? FindContradiction(TypeModel type)
    {
        Constraints c = type.Constraints;
        if (c.MinLength > c.MaxLength)
        {
            return $"its minimum length, {c.MinLength}, is above its maximum, {c.MaxLength}.";
        }

        (string? Value, bool IsExclusive)[] lows = [(c.Minimum ?? type.Scalar?.Lowest, false), (c.ExclusiveMinimum, true)];
        (string? Value, bool IsExclusive)[] highs = [(c.Maximum ?? type.Scalar?.Highest, false), (c.ExclusiveMaximum, true)];
        return c == Constraints.None
            ? null
            : (
                from low in lows
                from high in highs
                where low.Value is not null && high.Value is not null
                let order = Numbers.Compare(Numbers.Parse(low.Value!), Numbers.Parse(high.Value!))
                where order > 0 || (order == 0 && (low.IsExclusive || high.IsExclusive))
                select $"its minimum, {low.Value}, is {(order > 0 ? "above" : "not below")} its maximum, {high.Value}."
            ).FirstOrDefault();
    }
}
