namespace NodeSdk.Hosting.Models;

/// <summary>A model owner whose rules have been read and checked.</summary>
/// <param name="Label">What people call one of its workflows.</param>
/// <param name="Rules">Its rules, with the default labels filled in.</param>
/// <param name="Description">Its metadata and rules as JSON, which is what an editor is sent.</param>
internal sealed record Owner(string Label, ModelRules Rules, NodeValue Description)
{
    public static Owner Create(NodeValue metadata, Func<ModelRules> getRules)
    {
        try
        {
            ModelRules rules = getRules();
            foreach ((ComponentKind kind, ComponentRules component) in rules.Components)
            {
                component.Label ??= kind.ToString().ToLowerInvariant();
                component.PluralLabel ??= component.Label + (component.Label.EndsWith('s') ? "es" : "s");
                if (component.Min > component.Max || component.MinSuccessors > component.MaxSuccessors)
                {
                    throw new ArgumentException($"A minimum of {kind} is above its maximum.");
                }
            }

            string label = metadata["label"].GetString();
            NodeValue description = NodeValue.FromMembers([.. metadata.Members, .. ModelJson.Write(rules).Members]);
            return new Owner(label, rules, description);
        }
        catch (Exception e)
        {
            string message = $"The rules of the model owner '{metadata["id"].Text}' are wrong. {e.Message}";
            throw new WorkflowException(WorkflowFault.Invalid, message, e);
        }
    }

    /// <summary>Returns the kind of component that a node of this type is.</summary>
    public static ComponentKind KindOf(NodeDescriptor node) =>
        node switch
        {
            _ when TriggerTypes.IsTrigger(node) => ComponentKind.Start,
            _ when node.Type.Metadata.Find("neverRuns").IsTrue => ComponentKind.Annotation,
            _ when node.Type.Parameters.All.Any(port => port.SubgraphInputs is not null) => ComponentKind.Subprocess,
            _ when node.Type.Outputs.BranchesFrom is not null || node.Type.Outputs.All.Any(port => port.IsBranch) => ComponentKind.Gateway,
            _ => ComponentKind.Element,
        };

    /// <summary>Returns whether a node type matches a pattern, which is an id, or the start of one followed by <c>*</c>.</summary>
    public static bool Matches(string pattern, NodeDescriptor node) =>
        pattern is [.. var prefix, '*']
            ? node.Id.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
            : pattern.Equals(node.Id, StringComparison.OrdinalIgnoreCase);
}
