using NodeSdk.Checking;

namespace NodeSdk.Generators.Graphs;

/// <summary>One edge that may give a parameter its value.</summary>
/// <param name="From">The start of the edge.</param>
/// <param name="ConditionOf">Gives the condition under which the edge brings a value.</param>
internal readonly record struct Candidate(Source From, Func<Source, string> ConditionOf)
{
    /// <summary>Whether the edge brings a value whenever the node runs and no earlier candidate has one.</summary>
    public bool IsCertain { get; } = ConditionOf(From) == Conditions.True;

    /// <summary>The condition, in terms of the locals that are in scope now.</summary>
    public string Condition => ConditionOf(From);
}
