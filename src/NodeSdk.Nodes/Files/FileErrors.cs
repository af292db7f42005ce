namespace NodeSdk.Nodes.Files;

/// <summary>Turns the exceptions of file operations into node errors.</summary>
internal static class FileErrors
{
    /// <summary>Returns the error for an exception, or null if the exception is not about the file.</summary>
    public static NodeError? Explain(Exception e, string path) =>
        e switch
        {
            FileNotFoundException or DirectoryNotFoundException => new(NodeErrorCode.NOT_FOUND, $"The file '{path}' does not exist."),
            UnauthorizedAccessException => new(NodeErrorCode.PERMISSION_DENIED, $"The file '{path}' may not be used. {e.Message}"),
            IOException => new(NodeErrorCode.OPERATION_FAILED, $"The file '{path}' cannot be used. {e.Message}"),
            FormatException or ArgumentException => new(NodeErrorCode.VALIDATION_ERROR, $"The file '{path}' cannot be used. {e.Message}"),
            _ => null,
        };
}
