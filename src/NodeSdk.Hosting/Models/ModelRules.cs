using System.Text.Json;
using NodeSdk.Hosting.Models;

namespace NodeSdk.Hosting;

/// <summary>What the workflows of a model owner may hold, and how an editor shows them. A list of node types may have patterns that end in <c>*</c>.</summary>
public sealed class ModelRules
{
    /// <summary>The kinds of component that there are. If it is empty, all are allowed.</summary>
    public IDictionary<ComponentKind, ComponentRules> Components { get; set; } = new Dictionary<ComponentKind, ComponentRules>();

    /// <summary>Whether several edges between the same two nodes must each leave a branch.</summary>
    public bool ParallelEdgesNeedBranches { get; set; }

    /// <summary>Subsets of the catalog. A workflow that names none may use the node types of them all.</summary>
    public IList<ModelContext> Contexts { get; set; } = [];

    /// <summary>What some node types may follow.</summary>
    public IList<ModelDependency> Dependencies { get; set; } = [];

    /// <summary>The blanks that a template may have.</summary>
    public IList<TemplateToken> TemplateTokens { get; set; } = [];

    /// <summary>Where an editor's own data is kept.</summary>
    public RawDataStorage RawData { get; set; }

    /// <summary>Reads rules from JSON, whose keys are these properties in camelCase.</summary>
    /// <exception cref="JsonException">It is malformed, or has a key that is unknown or missing.</exception>
    public static ModelRules Parse(string json) =>
        JsonSerializer.Deserialize(json, ModelJson.Default.ModelRules) ?? throw new JsonException("The rules are a JSON object, not null.");
}

/// <summary>How one kind of component is shown, and how many a workflow may have.</summary>
public sealed class ComponentRules
{
    /// <summary>What one is called. The default is the kind's name.</summary>
    public string? Label { get; set; }

    /// <summary>What several are called. The default is the label and an s.</summary>
    public string? PluralLabel { get; set; }

    /// <summary>Where they are explained.</summary>
    public Uri? DocsUrl { get; set; }

    /// <summary>The node types that a palette shows first.</summary>
    public IList<string> Favorites { get; set; } = [];

    /// <summary>The fewest that a workflow may have.</summary>
    public int Min { get; set; }

    /// <summary>The most that a workflow may have.</summary>
    public int? Max { get; set; }

    /// <summary>The fewest nodes that the edges of each must lead to.</summary>
    public int MinSuccessors { get; set; }

    /// <summary>The most nodes that the edges of each may lead to.</summary>
    public int? MaxSuccessors { get; set; }
}

/// <summary>A named subset of the catalog.</summary>
/// <param name="Id">What a graph's <c>x-model</c> calls it.</param>
/// <param name="Nodes">Its node types.</param>
/// <param name="Label">The name shown to people.</param>
public sealed record ModelContext(string Id, IReadOnlyList<string> Nodes, string? Label = null);

/// <summary>Says that a node type may only come straight after certain others.</summary>
/// <param name="Node">The node type.</param>
/// <param name="Follows">The node types that its edges may come from.</param>
public sealed record ModelDependency(string Node, IReadOnlyList<string> Follows);

/// <summary>A blank, written <c>[[name]]</c> in a template's strings, which is filled when the template is applied.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Label">The name shown to people.</param>
/// <param name="Default">What fills it if nothing is given. With none, it must be given.</param>
public sealed record TemplateToken(string Name, string? Label = null, string? Default = null);
