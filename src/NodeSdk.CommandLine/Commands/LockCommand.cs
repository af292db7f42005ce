using System.CommandLine;
using NodeSdk.Checking;

namespace NodeSdk.CommandLine.Commands;

/// <summary>The <c>lock</c> command, which writes the lock file that later builds compare the node types with.</summary>
internal sealed class LockCommand(CommandContext context)
    : DocumentCommand(context, "lock", "Record the node types' ports, so that a later build fails on a breaking change.", LockFile.Name)
{
    protected override string Render(ParseResult parsed)
    {
        // The build compares the types as their classes declare them, so overrides and presets are left out.
        IEnumerable<NodeType> declared = Context.GetCatalog(parsed).Select(node => node.Type.Origin).Distinct();
        NodeType[] types = [.. declared.Where(type => !type.Id.StartsWith("core:", StringComparison.Ordinal))];
        if (types.Length == 0)
        {
            throw new UserErrorException(
                "error: There are no node types to lock, other than the standard ones. Name your library with --nodes."
            );
        }

        return LockFile.Write(types).ToJsonString(indented: true) + "\n";
    }
}
