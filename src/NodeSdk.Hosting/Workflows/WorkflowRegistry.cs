using NodeSdk.Hosting.Triggers;

namespace NodeSdk.Hosting.Workflows;

/// <summary>Holds the workflows that are loaded. A reload replaces them all at once, so a request never sees half of one.</summary>
internal sealed class WorkflowRegistry
{
    private volatile Loaded _loaded = new([], [], []);
    private bool _isLoaded;

    public IEnumerable<Workflow> All => _loaded.Workflows.Values.OrderBy(workflow => workflow.Id, StringComparer.Ordinal);

    public Trigger[] Triggers => _loaded.Triggers;

    public Workflow this[string id] => Find(id) ?? throw WorkflowException.NotFound("workflow", id, _loaded.Workflows.Keys);

    public Workflow? Find(string id) => _loaded.Workflows.GetValueOrDefault(id);

    /// <summary>Returns the webhooks at a path, one for each method.</summary>
    public Trigger<Webhook.Parameters, Webhook.Payload>[] WebhooksAt(string path) => _loaded.Webhooks.GetValueOrDefault(path) ?? [];

    public void Replace(Dictionary<string, Workflow> workflows)
    {
        IEnumerable<Workflow> ordered = workflows.Values.OrderBy(workflow => workflow.Id, StringComparer.Ordinal);
        Trigger[] triggers = [.. ordered.SelectMany(workflow => workflow.Triggers)];
        var webhooksByPath = triggers
            .OfType<Trigger<Webhook.Parameters, Webhook.Payload>>()
            .GroupBy(webhook => webhook.Parameters.TrimmedPath(), StringComparer.OrdinalIgnoreCase)
            .ToDictionary(group => group.Key, group => group.ToArray(), StringComparer.OrdinalIgnoreCase);
        _loaded = new Loaded(workflows, triggers, webhooksByPath);
        _isLoaded = true;
    }

    /// <summary>Throws if the first load has not finished, so that a caller does not take an empty registry to mean no workflows.</summary>
    public void CheckLoaded()
    {
        if (!_isLoaded)
        {
            throw new WorkflowException(WorkflowFault.Unavailable, "The host has not started yet.");
        }
    }

    /// <summary>The result of one load.</summary>
    private sealed record Loaded(
        Dictionary<string, Workflow> Workflows,
        Trigger[] Triggers,
        Dictionary<string, Trigger<Webhook.Parameters, Webhook.Payload>[]> Webhooks
    );
}
