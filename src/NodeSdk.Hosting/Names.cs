namespace NodeSdk.Hosting;

/// <summary>The rules for names that become keys in a database, and steps in a URL.</summary>
internal static class Names
{
    private const int Longest = 200;

    /// <summary>For text that only has to be stored.</summary>
    public static string CheckKey(string key, string what) =>
        key.Length is > 0 and <= Longest && !key.Any(char.IsControl)
            ? key
            : throw new WorkflowException(WorkflowFault.Invalid, $"{what} must have 1 to {Longest} characters, and no control character.");

    public static string Check(string name, string what) =>
        CheckKey(name, what) is not ("." or "..")
        && name.IndexOfAny(['/', '\\']) < 0
        && !name.Contains("%2F", StringComparison.OrdinalIgnoreCase)
            ? name
            : throw new WorkflowException(
                WorkflowFault.Invalid,
                $"{what} cannot be {Wording.Quote(name)}. It holds no slash, and is not '.' or '..'."
            );
}
