using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <summary>
/// Maps foreign node types to NodeSdk types. Each entry is the id of a NodeSdk type, or an object that can also rename ports.
/// </summary>
internal sealed class TypeTable
{
    private const int CurrentFormatVersion = 1;

    private static readonly string[] Keys = ["formatVersion", "types", "$schema"];
    private static readonly string[] EntryKeys = ["type", "version", "parameters", "outputs", "note"];

    private readonly NodeValue _types;

    private TypeTable(NodeValue types) => _types = types;

    public static TypeTable ReadBuiltIn(string types) => new(NodeValue.ParseTrusted(types));

    /// <summary>Reads a user's table, and checks it against the catalog.</summary>
    /// <exception cref="GraphException">The table has errors.</exception>
    public static TypeTable Read(JsonFile file, NodeCatalog catalog)
    {
        NodeValue root = file.ReadWhole();
        Problems problems = file.StartProblems();
        NodeValue types = NodeValue.Null;
        if (FormatVersion.IsReadable(root, CurrentFormatVersion, problems))
        {
            types = new KeyedObject(root, "a table of types", Keys, problems).Optional("types", NodeValueKind.Object);
        }

        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (Member entry in types.Members)
        {
            CheckEntry(entry, catalog, problems);
            CheckUnique(entry, seen, problems);
        }

        if (problems.HasErrors)
        {
            throw new GraphException(problems.Locate());
        }

        return new TypeTable(types);
    }

    /// <summary>Returns a foreign type's mapping, or null if the table has none or the catalog lacks the type that it names.</summary>
    public TypeMapping? Find(string foreignType, NodeCatalog catalog)
    {
        NodeValue entry = Expand(KeyedObject.Find(_types, foreignType));
        if (KeyedObject.Find(entry, "type").Text is not { } id)
        {
            return null;
        }

        NodeValue version = KeyedObject.Find(entry, "version");
        int? major = version.IsNull ? null : version.GetInt();
        return catalog.Types.Find(id, major) is { } type ? new TypeMapping(type, entry) : null;
    }

    /// <summary>Turns an entry that is only a type's id into the object that it is short for.</summary>
    private static NodeValue Expand(NodeValue entry) =>
        entry.Text is null ? entry : NodeValue.CreateObject(("type", entry)).At(entry.Offset);

    private static void CheckEntry(Member mapping, NodeCatalog catalog, Problems problems)
    {
        var entry = new KeyedObject(Expand(mapping.Value), $"the mapping of {Wording.Quote(mapping.Name)}", EntryKeys, problems);
        NodeType? type = NodeReader.FindType(entry, catalog.Types, problems, "mapping");

        // Reading the note checks that it is a string.
        entry.Optional("note", NodeValueKind.String);

        // The names of a type's ports are known only if it takes no extra parameters, and makes no branches from its config.
        string[]? parameters = type is { Parameters.AcceptsExtraParameters: false } ? [.. type.Parameters.Names] : null;
        string[]? outputs = type is { Outputs.BranchesFrom: null } ? [.. type.Outputs.Names, "error"] : null;
        CheckRenames(entry.Optional("parameters", NodeValueKind.Object), "parameter", type, parameters, problems);
        CheckRenames(entry.Optional("outputs", NodeValueKind.Object), "output", type, outputs, problems);
    }

    private static void CheckRenames(NodeValue renames, string portKind, NodeType? type, string[]? knownNames, Problems problems)
    {
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (Member rename in renames.Members)
        {
            CheckUnique(rename, seen, problems);
            if (rename.Value.Text is not { } name || !Port.IsValidName(name))
            {
                problems.Add(
                    ProblemKind.InvalidValue,
                    rename.Value.Offset,
                    $"The new name of the {portKind} {Wording.Quote(rename.Name)} must be a string with no dot, "
                        + $"not {Wording.Show(rename.Value)}."
                );
            }
            else if (knownNames is not null && !knownNames.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                string suggestion = problems.Suggest(name, knownNames, $"Its {portKind}s are");
                problems.Add(
                    ProblemKind.UnknownPort,
                    rename.Value.Offset,
                    $"The node type '{type!.Id}' has no {portKind} {Wording.Quote(name)}.{suggestion}"
                );
            }
        }
    }

    private static void CheckUnique(Member member, HashSet<string> seen, Problems problems)
    {
        if (!seen.Add(member.Name))
        {
            problems.Add(
                ProblemKind.Duplicate,
                member.Offset,
                $"{Wording.Quote(member.Name)} differs from another key only in letter case. Remove one."
            );
        }
    }
}
