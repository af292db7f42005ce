using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <summary>
/// The NodeSdk type that a foreign type becomes, with its entry in a table of types. A port that the entry does not rename keeps its name.
/// </summary>
internal sealed record TypeMapping(NodeType Type, NodeValue Entry)
{
    public NodeValue Version => KeyedObject.Find(Entry, "version");

    /// <summary>How the NodeSdk type differs from the foreign one.</summary>
    public string? Note => KeyedObject.Find(Entry, "note").Text;

    public string ParameterName(string foreignName) => Rename("parameters", foreignName);

    public string OutputName(string foreignName) => Rename("outputs", foreignName);

    /// <summary>Returns the declared or extra parameter with this NodeSdk name, or null if the type cannot have one.</summary>
    public Port? FindParameter(string name)
    {
        int index = Type.Parameters.IndexOf(name);
        if (index >= 0)
        {
            return Type.Parameters[index];
        }

        bool isReserved = name is ['_', '_', .., '_', '_'];
        return Type.Parameters.AcceptsExtraParameters && Port.IsValidName(name) && !isReserved ? Port.Extra(name) : null;
    }

    public bool MayHaveOutput(string name) =>
        Type.Outputs.IndexOf(name) >= 0
        || Type.Outputs.BranchesFrom is not null
        || name.Equals("error", StringComparison.OrdinalIgnoreCase);

    private string Rename(string section, string foreignName) =>
        KeyedObject.Find(KeyedObject.Find(Entry, section), foreignName).Text ?? foreignName;
}
