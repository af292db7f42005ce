namespace NodeSdk.Generators.Emit;

/// <summary>Holds the lines of C# that several emitters write.</summary>
internal static class Snippets
{
    public const string AggressiveInlining = $"[{CompilerServices}.MethodImpl({CompilerServices}.MethodImplOptions.AggressiveInlining)]";

    public const string NoInlining = $"[{CompilerServices}.MethodImpl({CompilerServices}.MethodImplOptions.NoInlining)]";

    /// <summary>The condition that ends the walk through a value that contains itself, before a stack overflow ends the process.</summary>
    public const string IsStackFull = $"!{CompilerServices}.RuntimeHelpers.TryEnsureSufficientExecutionStack()";

    private const string CompilerServices = "global::System.Runtime.CompilerServices";
}
