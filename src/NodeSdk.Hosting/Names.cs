namespace NodeSdk.Hosting;

/// <summary>Checks the names that become keys in the database and segments of a URL.</summary>
internal static class Names
{
    private const int MaxLength = 200;

    /// <summary>Returns <paramref name="key"/> if it can be stored as a key, and otherwise throws.</summary>
    public static string CheckKey(string key, string what)
    {
        if (key.Length is 0 or > MaxLength || key.Any(char.IsControl))
        {
            throw new WorkflowException(WorkflowFault.Invalid, $"{what} must have 1 to {MaxLength} characters, and no control character.");
        }

        return key;
    }

    /// <summary>Returns <paramref name="name"/> if it can be both a key and a segment of a URL, and otherwise throws.</summary>
    public static string Check(string name, string what)
    {
        CheckKey(name, what);
        bool hasSlash = name.IndexOfAny(['/', '\\']) >= 0 || name.Contains("%2F", StringComparison.OrdinalIgnoreCase);
        if (hasSlash || name is "." or "..")
        {
            throw new WorkflowException(
                WorkflowFault.Invalid,
                $"{what} cannot be {Wording.Quote(name)}. It holds no slash, and is not '.' or '..'."
            );
        }

        return name;
    }
}
