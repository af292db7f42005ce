using NodeSdk.Checking;
using NodeSdk.CompilerServices;

namespace NodeSdk.Hosting.Models;

/// <summary>Reads a graph's <c>x-model</c>, which names its model owner and holds its label, version, tags and the like.</summary>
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

    /// <summary>Whether the graph is a workflow template.</summary>
    public bool IsWorkflowTemplate => this["template"].IsTrue;

    public NodeValue this[string key] => KeyedObject.Find(Json, key);

    /// <summary>Returns the model owner, or null if the graph names none or one that the catalog lacks.</summary>
    public Owner? FindOwner(NodeCatalog catalog)
    {
        string? id = this["owner"].Text;
        return catalog.Declarations.OfType<OwnerDeclaration>().FirstOrDefault(owner => owner.Id == id)?.Owner;
    }

    /// <summary>Reports unknown keys, values of the wrong kind, and an owner or a context that does not exist.</summary>
    public void Check(NodeCatalog catalog, Problems problems)
    {
        if (Json.IsNull)
        {
            return;
        }

        var model = new KeyedObject(Json, Key, [.. Fields.Select(entry => entry.Key)], problems);
        foreach ((string key, NodeValueKind kind) in Fields)
        {
            // Reading a field checks its kind.
            model.Optional(key, kind);
        }

        foreach (NodeValue tag in this["tags"].Items.Where(tag => tag.Text is null))
        {
            problems.Add(ProblemKind.InvalidValue, tag.Offset, $"A tag is a string, not {Wording.KindOf(tag)}.");
        }

        Owner? owner = FindOwner(catalog);
        if (owner is null && !this["owner"].IsNull)
        {
            // The contexts of an unknown owner are unknown too, so only the owner is reported.
            CheckName("owner", "model owner", [.. catalog.Declarations.OfType<OwnerDeclaration>().Select(known => known.Id)], problems);
            return;
        }

        string[] contexts = owner is null ? [] : [.. owner.Rules.Contexts.Select(context => context.Id)];
        CheckName("context", "context", contexts, problems);
    }

    private void CheckName(string key, string noun, string[] knownNames, Problems problems)
    {
        if (this[key].Text is { } name && !knownNames.Contains(name))
        {
            string suggestion = problems.Suggest(name, knownNames, "There are");
            problems.Add(ProblemKind.OwnerRule, this[key].Offset, $"There is no {noun} {Wording.Quote(name)}.{suggestion}");
        }
    }
}
