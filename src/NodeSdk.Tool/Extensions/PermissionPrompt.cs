using NodeSdk.CommandLine;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Tool.Extensions;

/// <summary>Gets the operator's consent to an extension's permissions: from the flags, or else by asking.</summary>
/// <param name="terminal">Where to ask.</param>
/// <param name="approvedByFlag">The permissions that <c>--approve</c> names.</param>
/// <param name="approvesAll">Whether <c>--yes</c> was given.</param>
internal sealed class PermissionPrompt(Terminal terminal, string[] approvedByFlag, bool approvesAll)
{
    /// <summary>Returns the state with all that the extension declares approved, and nothing else.</summary>
    /// <exception cref="UserErrorException">The operator did not approve.</exception>
    public ExtensionState Approve(ExtensionManifest manifest, ExtensionState state)
    {
        string[] unapproved = manifest.FindUnapproved([.. state.Approved, .. approvedByFlag]);
        if (!approvesAll && unapproved.Length > 0)
        {
            Ask(manifest, unapproved);
        }

        return state with
        {
            Approved = manifest.Permissions,
        };
    }

    private void Ask(ExtensionManifest manifest, string[] permissions)
    {
        string list = Phrases.OneLine(string.Join(",", permissions));
        terminal.Error.Write($"{manifest} asks for {list}. It is not sandboxed, so approve only code that you trust. Approve? [y/N] ");
        using var input = new StreamReader(terminal.OpenInput());
        if (input.ReadLine()?.Trim().ToUpperInvariant() is not ("Y" or "YES"))
        {
            throw new UserErrorException(
                $"{Environment.NewLine}error: It was not approved, and nothing has changed. To approve it, pass --approve {list}."
            );
        }
    }
}
