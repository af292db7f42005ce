using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <summary>For each foreign type, the id of a NodeSdk type, or an object that also renames its ports.</summary>
internal sealed class TypeTable
{
    private const int CurrentFormatVersion = 1;

    private static readonly string[] Keys = ["formatVersion", "types", "$schema"];
    private static readonly string[] EntryKeys = ["type", "version", "parameters", "outputs", "note"];

    private readonly NodeValue _types;

    private TypeTable(NodeValue types) => _types = types;

    public static TypeTable ReadBuiltIn(string types) => new(NodeValue.ParseTrusted(types));

    /// <exception cref="GraphException">The table has errors.</exception>
    public static TypeTable Read(JsonFile file, NodeCatalog catalog)
    {
        (NodeValue root, NodeValue types, Problems problems) = (file.ReadWhole(), default, file.StartProblems());
        if (FormatVersion.IsReadable(root, CurrentFormatVersion, problems))
        {
            types = new KeyedObject(root, "a table of types", Keys, problems).Optional("types", NodeValueKind.Object);
        }

        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (Member entry in types.Members)
        {
            Check(entry, catalog, problems);
            CheckUnique(entry, seen, problems);
        }

        return problems.HasErrors ? throw new GraphException(problems.Locate()) : new TypeTable(types);
    }

    /// <summary>Null if the table has no such type, or the catalog lacks the one that it gives.</summary>
    public TypeMapping? Find(string foreignType, NodeCatalog catalog)
    {
        NodeValue entry = Expand(KeyedObject.Find(_types, foreignType)),
            version = KeyedObject.Find(entry, "version");
        return
            KeyedObject.Find(entry, "type").Text is { } id && catalog.Types.Find(id, version.IsNull ? null : version.GetInt()) is { } type
            ? new TypeMapping(type, entry)
            : null;
    }

    private static NodeValue Expand(NodeValue entry) =>
        entry.Text is null ? entry : NodeValue.CreateObject(("type", entry)).At(entry.Offset);

    private static void Check(Member mapping, NodeCatalog catalog, Problems problems)
    {
        var entry = new KeyedObject(Expand(mapping.Value), $"the mapping of {Wording.Quote(mapping.Name)}", EntryKeys, problems);
        NodeType? type = NodeReader.FindType(entry, catalog.Types, problems, "mapping");
        _ = entry.Optional("note", NodeValueKind.String);
        CheckNames(
            entry.Optional("parameters", NodeValueKind.Object),
            "parameter",
            type is { Parameters.TakesExtras: false } ? [.. type.Parameters.Names] : null
        );
        CheckNames(
            entry.Optional("outputs", NodeValueKind.Object),
            "output",
            type is { Outputs.BranchesFrom: null } ? [.. type.Outputs.Names, "error"] : null
        );

        void CheckNames(NodeValue names, string what, string[]? known)
        {
            HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
            foreach (Member renamed in names.Members)
            {
                CheckUnique(renamed, seen, problems);
                if (renamed.Value.Text is not { } name || !Port.IsValidName(name))
                {
                    problems.Add(
                        ProblemKind.InvalidValue,
                        renamed.Value.Offset,
                        $"The new name of the {what} {Wording.Quote(renamed.Name)} must be a string with no dot, not {Wording.Show(renamed.Value)}."
                    );
                }
                else if (known is not null && !known.Contains(name, StringComparer.OrdinalIgnoreCase))
                {
                    problems.Add(
                        ProblemKind.UnknownPort,
                        renamed.Value.Offset,
                        $"The node type '{type!.Id}' has no {what} {Wording.Quote(name)}.{problems.Suggest(name, known, $"Its {what}s are")}"
                    );
                }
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
