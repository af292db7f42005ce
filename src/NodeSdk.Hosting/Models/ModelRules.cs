using System.Text.Json;
using NodeSdk.Hosting.Models;

namespace NodeSdk.Hosting;

/// <summary>
/// What the workflows of a model owner may hold, and how an editor shows them. A list of node types may have patterns that end in <c>*</c>.
/// </summary>
public sealed class ModelRules
{
    /// <summary>The kinds of component that a workflow may have, with the rules of each. If it is empty, all are allowed.</summary>
    public IDictionary<ComponentKind, ComponentRules> Components { get; set; } = new Dictionary<ComponentKind, ComponentRules>();

    /// <summary>Whether several edges between the same two nodes must each leave a branch.</summary>
    public bool ParallelEdgesNeedBranches { get; set; }

    /// <summary>Subsets of the catalog. A workflow that names none may use the node types of them all.</summary>
    public IList<ModelContext> Contexts { get; set; } = [];

    /// <summary>The node types that may only come straight after certain others.</summary>
    public IList<ModelDependency> Dependencies { get; set; } = [];

    /// <summary>The labels and defaults of the tokens that a workflow template may have.</summary>
    public IList<TemplateToken> TemplateTokens { get; set; } = [];

    /// <summary>Where an editor's own data is kept.</summary>
    public RawDataStorage RawData { get; set; }

    /// <summary>Reads rules from JSON, whose keys are these properties in camelCase.</summary>
    /// <exception cref="JsonException">It is malformed, or has a key that is unknown or missing.</exception>
    public static ModelRules Parse(string json) =>
        JsonSerializer.Deserialize(json, ModelJson.Default.ModelRules) ?? throw new JsonException("The rules are a JSON object, not null.");
}
