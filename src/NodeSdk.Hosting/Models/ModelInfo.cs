using NodeSdk.Checking;
using NodeSdk.CompilerServices;

namespace NodeSdk.Hosting.Models;

/// <summary>A graph's <c>x-model</c>: its owner, and what people say about it.</summary>
internal readonly struct ModelInfo(NodeValue graph)
{
    public const string Key = "x-model";

    private static readonly (string Key, NodeValueKind Kind)[] Fields =
    [
        ("owner", NodeValueKind.String),
        ("context", NodeValueKind.String),
        ("label", NodeValueKind.String),
        ("version", NodeValueKind.String),
        ("tags", NodeValueKind.Array),
        ("documentation", NodeValueKind.String),
        ("changelog", NodeValueKind.String),
        ("editable", NodeValueKind.Boolean),
        ("exportable", NodeValueKind.Boolean),
        ("template", NodeValueKind.Boolean),
    ];

    public NodeValue Json { get; } = KeyedObject.Find(graph, Key);

    public bool IsEditable => this["editable"] != false;

    public bool IsExportable => this["exportable"] != false;

    public bool IsTemplate => this["template"].IsTrue;

    public NodeValue this[string key] => KeyedObject.Find(Json, key);

    /// <summary>Null if it names none, or one that the catalog lacks.</summary>
    public Owner? FindOwner(NodeCatalog catalog)
    {
        string? id = this["owner"].Text;
        return catalog.Declarations.OfType<OwnerDeclaration>().FirstOrDefault(owner => owner.Id == id)?.Owner;
    }

    public void Check(NodeCatalog catalog, Problems problems)
    {
        if (Json.IsNull)
        {
            return;
        }

        var given = new KeyedObject(Json, Key, [.. Fields.Select(entry => entry.Key)], problems);
        Array.ForEach(Fields, entry => given.Optional(entry.Key, entry.Kind));
        foreach (NodeValue tag in this["tags"].Items.Where(tag => tag.Text is null))
        {
            problems.Add(ProblemKind.InvalidValue, tag.Offset, $"A tag is a string, not {Wording.KindOf(tag)}.");
        }

        Owner? owner = FindOwner(catalog);
        CheckName(
            "owner",
            "model owner",
            owner is null ? [.. catalog.Declarations.OfType<OwnerDeclaration>().Select(known => known.Id)] : null,
            problems
        );
        CheckName(
            "context",
            "context",
            owner is null && !this["owner"].IsNull ? null : [.. owner?.Rules.Contexts.Select(context => context.Id) ?? []],
            problems
        );
    }

    private void CheckName(string key, string what, string[]? known, Problems problems)
    {
        if (this[key].Text is { } name && known?.Contains(name) == false)
        {
            problems.Add(
                ProblemKind.OwnerRule,
                this[key].Offset,
                $"There is no {what} {Wording.Quote(name)}.{problems.Suggest(name, known, "There are")}"
            );
        }
    }
}
