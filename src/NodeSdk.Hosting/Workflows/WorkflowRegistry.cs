using NodeSdk.Hosting.Triggers;

namespace NodeSdk.Hosting.Workflows;

/// <summary>The workflows that are loaded. A reload replaces them all at once, so a request never sees half of one.</summary>
internal sealed class WorkflowRegistry
{
    private volatile Loaded _loaded = new([], [], []);
    private bool _isLoaded;

    public IEnumerable<Workflow> All => _loaded.Workflows.Values.OrderBy(workflow => workflow.Id, StringComparer.Ordinal);

    public Trigger[] Triggers => _loaded.Triggers;

    public Workflow this[string id] => Find(id) ?? throw WorkflowException.NotFound("workflow", id, _loaded.Workflows.Keys);

    public Workflow? Find(string id) => _loaded.Workflows.GetValueOrDefault(id);

    /// <summary>The webhooks at a path, one for each method.</summary>
    public Trigger<Webhook.Parameters, Webhook.Payload>[] WebhooksAt(string path) => _loaded.Webhooks.GetValueOrDefault(path) ?? [];

    public void Replace(Dictionary<string, Workflow> workflows)
    {
        Trigger[] triggers =
        [
            .. workflows.Values.OrderBy(workflow => workflow.Id, StringComparer.Ordinal).SelectMany(workflow => workflow.Triggers),
        ];
        _loaded = new Loaded(
            workflows,
            triggers,
            triggers
                .OfType<Trigger<Webhook.Parameters, Webhook.Payload>>()
                .GroupBy(webhook => webhook.Parameters.TrimmedPath(), StringComparer.OrdinalIgnoreCase)
                .ToDictionary(path => path.Key, path => path.ToArray(), StringComparer.OrdinalIgnoreCase)
        );
        _isLoaded = true;
    }

    /// <summary>For what would otherwise take "not loaded yet" for "there is none".</summary>
    public void CheckLoaded() =>
        _ = _isLoaded ? true : throw new WorkflowException(WorkflowFault.Unavailable, "The host has not started yet.");

    private sealed record Loaded(
        Dictionary<string, Workflow> Workflows,
        Trigger[] Triggers,
        Dictionary<string, Trigger<Webhook.Parameters, Webhook.Payload>[]> Webhooks
    );
}
