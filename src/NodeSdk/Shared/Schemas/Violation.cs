using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>One constraint that a value breaks.</summary>
/// <param name="Name">The parameter or input.</param>
/// <param name="Path">The place within it, such as <c>.lines[2].sku</c>; empty for the whole value.</param>
/// <param name="Constraint">The schema keyword.</param>
/// <param name="Problem">What is wrong, worded to follow the name: "must be at most 100, but is 150".</param>
/// <param name="Offset">Where the value stands in the text it was read from.</param>
internal sealed record Violation(string Name, string Path, string Constraint, string Problem, int Offset = 0)
{
    /// <summary>A further sentence, with a space before it.</summary>
    public string Advice { get; init; } = "";

    public bool IsMissing => Constraint == "required" && Path.Length == 0;

    public static Violation Missing(string name) => new(name, "", "required", "is required, but has no value");

    /// <summary>Describes the violation as the end of a sentence: <c>'percent' must be at most 100, but is 150 (maximum).</c></summary>
    public override string ToString() => $"{Wording.Quote(Name + Path)} {Problem} ({Constraint}).{Advice}";
}
