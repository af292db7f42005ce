namespace NodeSdk.CommandLine;

/// <summary>A mistake of the user's. Its message is printed as it is, with no stack trace.</summary>
internal sealed class UserErrorException(string message) : Exception(message)
{
    public static UserErrorException InFile(string path, string problem) => new($"{path}: error: {problem}");
}
