using System.Diagnostics.CodeAnalysis;

namespace NodeSdk;

/// <summary>The standard codes of a <see cref="NodeError"/>, spelled as graphs see them. A node may also use codes of its own.</summary>
[SuppressMessage(
    "Naming",
    "CA1707:Identifiers should not contain underscores",
    Justification = "One search finds a code in C#, graph files and logs alike."
)]
public static class NodeErrorCode
{
    /// <summary>A required parameter has no value.</summary>
    public const string MISSING_CONFIG = "MISSING_CONFIG";

    /// <summary>The node is set up wrongly.</summary>
    public const string INVALID_CONFIG = "INVALID_CONFIG";

    /// <summary>A value breaks a constraint.</summary>
    public const string VALIDATION_ERROR = "VALIDATION_ERROR";

    /// <summary>The node is not allowed to do this.</summary>
    public const string PERMISSION_DENIED = "PERMISSION_DENIED";

    /// <summary>What the node looked for does not exist.</summary>
    public const string NOT_FOUND = "NOT_FOUND";

    /// <summary>The node threw an exception.</summary>
    public const string INTERNAL_ERROR = "INTERNAL_ERROR";

    /// <summary>The work failed, and may succeed another time. Retryable by default.</summary>
    public const string OPERATION_FAILED = "OPERATION_FAILED";

    /// <summary>Another system could not be reached. Retryable by default.</summary>
    public const string CONNECTION_FAILED = "CONNECTION_FAILED";

    /// <summary>The work took too long. Retryable by default.</summary>
    public const string TIMEOUT = "TIMEOUT";

    /// <summary>Another system asked for fewer calls. Retryable by default.</summary>
    public const string RATE_LIMITED = "RATE_LIMITED";
}
