using NodeSdk.Observing;

namespace NodeSdk.Hosting.Runs;

/// <summary>Makes a run's error safe to store and to show.</summary>
internal static class ErrorMasking
{
    /// <summary>Masks the secrets in an error, and drops its exception, which cannot be masked.</summary>
    public static NodeError MaskError(this SecretSet secrets, NodeError error) =>
        error with
        {
            Message = secrets.Mask(error.Message),
            Details = secrets.Mask(error.Details),
            Exception = null,
        };
}
