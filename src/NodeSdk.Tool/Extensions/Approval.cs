using NodeSdk.CommandLine;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Tool.Extensions;

/// <summary>Gets the operator's consent to an extension's permissions: from the flags, or else by asking.</summary>
internal sealed class Approval(Terminal terminal, string[] given, bool approvesAll)
{
    /// <summary>Returns the state with all that the extension declares approved, and nothing else.</summary>
    public ExtensionState Obtain(ExtensionManifest manifest, ExtensionState state)
    {
        if (!approvesAll && manifest.FindUnapproved([.. state.Approved, .. given]) is [_, ..] wanted)
        {
            string list = Phrases.OneLine(string.Join(",", wanted));
            terminal.Error.Write($"{manifest} asks for {list}. It is not sandboxed, so approve only code that you trust. Approve? [y/N] ");
            using var input = new StreamReader(terminal.OpenInput());
            if (input.ReadLine()?.Trim().ToUpperInvariant() is not ("Y" or "YES"))
            {
                throw new UserErrorException(
                    $"{Environment.NewLine}error: It was not approved, and nothing has changed. To approve it, pass --approve {list}."
                );
            }
        }

        return state with
        {
            Approved = manifest.Permissions,
        };
    }
}
