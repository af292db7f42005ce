using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <summary>What a foreign type becomes. A name that <paramref name="Entry"/> does not change stays as it is.</summary>
internal sealed record TypeMapping(NodeType Type, NodeValue Entry)
{
    public NodeValue Version => KeyedObject.Find(Entry, "version");

    /// <summary>How the NodeSdk type differs from the foreign one.</summary>
    public string? Note => KeyedObject.Find(Entry, "note").Text;

    public string Parameter(string foreign) => Rename("parameters", foreign);

    public string Output(string foreign) => Rename("outputs", foreign);

    /// <summary>The declared or extra parameter with this NodeSdk name, if the type has one.</summary>
    public Port? FindParameter(string name) =>
        Type.Parameters.IndexOf(name) is >= 0 and int index ? Type.Parameters[index]
        : Type.Parameters.TakesExtras && Port.IsValidName(name) && name is not ['_', '_', .., '_', '_'] ? Port.Extra(name)
        : null;

    public bool MayHaveOutput(string name) =>
        Type.Outputs.IndexOf(name) >= 0
        || Type.Outputs.BranchesFrom is not null
        || name.Equals("error", StringComparison.OrdinalIgnoreCase);

    private string Rename(string section, string foreign) => KeyedObject.Find(KeyedObject.Find(Entry, section), foreign).Text ?? foreign;
}

/// <summary>Looks a foreign type up in the user's table, in the built-in one, and then in the catalog.</summary>
internal sealed class TypeMapper(TypeTable? own, TypeTable builtIn, NodeCatalog catalog)
{
    public TypeMapping? Find(string foreignType) =>
        own?.Find(foreignType, catalog)
        ?? builtIn.Find(foreignType, catalog)
        ?? (catalog.Types.Find(foreignType, major: null) is { } type ? new TypeMapping(type, Entry: default) : null);
}
