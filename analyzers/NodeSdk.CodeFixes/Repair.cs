using Microsoft.CodeAnalysis;

namespace NodeSdk.CodeFixes;

/// <summary>One change to a type that JSON cannot restore. Further changes for the port prefer the same kind.</summary>
internal sealed record Repair(string Title, RepairKind Kind, Func<CancellationToken, Task<Solution>> ApplyAsync);

internal enum RepairKind
{
    Constructor,
    Include,
    Ignore,
    DerivedTypes,
}
