namespace NodeSdk.Hosting.Models;

/// <summary>A model owner with its rules. The description is what an editor is sent.</summary>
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
                _ =
                    component.Min > component.Max || component.MinSuccessors > component.MaxSuccessors
                        ? throw new ArgumentException($"A minimum of {kind} is above its maximum.")
                        : 0;
            }

            return new Owner(
                metadata["label"].GetString(),
                rules,
                NodeValue.FromMembers([.. metadata.Members, .. ModelJson.Write(rules).Members])
            );
        }
        catch (Exception e)
        {
            throw new WorkflowException(
                WorkflowFault.Invalid,
                $"The rules of the model owner '{metadata["id"].Text}' are wrong. {e.Message}",
                e
            );
        }
    }

    public static ComponentKind KindOf(NodeDescriptor node) =>
        node switch
        {
            _ when TriggerTypes.IsTrigger(node) => ComponentKind.Start,
            _ when node.Type.Metadata.Find("neverRuns").IsTrue => ComponentKind.Annotation,
            _ when node.Type.Parameters.All.Any(port => port.SubgraphInputs is not null) => ComponentKind.Subprocess,
            _ when node.Type.Outputs.BranchesFrom is not null || node.Type.Outputs.All.Any(port => port.IsBranch) => ComponentKind.Gateway,
            _ => ComponentKind.Element,
        };

    public static bool Matches(string pattern, NodeDescriptor node) =>
        pattern is [.. var start, '*']
            ? node.Id.StartsWith(start, StringComparison.OrdinalIgnoreCase)
            : pattern.Equals(node.Id, StringComparison.OrdinalIgnoreCase);
}
