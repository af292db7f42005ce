namespace NodeSdk.Generators.Emit;

/// <summary>Holds the lines of C# that several emitters write.</summary>
internal static class Snippets
{
    public const string AggressiveInlining = $"[{CompilerServices}.MethodImpl({CompilerServices}.MethodImplOptions.AggressiveInlining)]";

    public const string NoInlining = $"[{CompilerServices}.MethodImpl({CompilerServices}.MethodImplOptions.NoInlining)]";

    /// <summary>Makes a value that contains itself end in an exception, and not in a stack overflow that ends the process.</summary>
    public const string GuardStack = $"{CompilerServices}.RuntimeHelpers.EnsureSufficientExecutionStack();";

    private const string CompilerServices = "global::System.Runtime.CompilerServices";
}
