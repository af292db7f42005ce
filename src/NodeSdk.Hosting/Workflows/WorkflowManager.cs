using NodeSdk.Checking;
using NodeSdk.Graphs;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Models;

namespace NodeSdk.Hosting.Workflows;

/// <summary>The changes that people make to workflows. A draft may have errors, though it keeps to its owner's rules; what is active has none.</summary>
internal sealed class WorkflowManager(
    WorkflowLoader loader,
    WorkflowStore store,
    WorkflowRegistry registry,
    DeploymentCache deployments,
    HostCatalog catalog,
    WorkflowPurger purger,
    RawData rawData
)
{
    /// <param name="id">The workflow's id; null to take the graph's.</param>
    /// <param name="text">The graph.</param>
    /// <param name="basedOn">The revision that was edited; null for a new workflow.</param>
    /// <param name="isActive">Null keeps the status, which for a new workflow is draft.</param>
    /// <param name="secretsFrom">The revision whose secrets the text's masks stand for; null for the newest.</param>
    public async Task<Workflow> SaveAsync(string? id, string text, int? basedOn, bool? isActive, int? secretsFrom = null)
    {
        JsonFile file = Parse(id, text);
        string? ownId = KeyedObject.Find(file.Root, "id").Text;
        id = Names.Check(
            id
                ?? ownId
                ?? throw new WorkflowException(
                    WorkflowFault.Invalid,
                    "The graph has no 'id'. Give it one, or save it with PUT /api/workflows/{id}."
                ),
            "A workflow's id"
        );
        if (ownId is not null && ownId != id)
        {
            throw new WorkflowException(
                WorkflowFault.Invalid,
                $"The graph's id is {Wording.Quote(ownId)}, so it cannot be saved as {Wording.Quote(id)}."
            );
        }

        (text, string? apart) = ModelChecker.Check(file, catalog.Nodes) is [_, ..] broken
            ? throw WorkflowException.Of(broken)
            : rawData.Split(text);
        await loader.ChangeAsync(async sources =>
        {
            StoredWorkflow? old = registry.Find(id) is { } loaded ? Editable(loaded) : null;
            CheckMayChange(id, new ModelInfo(GraphTexts.Parse(old?.Text ?? "")), new ModelInfo(file.Root));
            if (old?.Revision != (basedOn is 0 ? null : basedOn))
            {
                throw new WorkflowException(
                    WorkflowFault.Conflict,
                    old is null
                        ? $"The workflow {Wording.Quote(id)} has been deleted. Save it with no revision to create it again."
                        : $"The workflow {Wording.Quote(id)} is at revision {old.Revision}, and this save is based on {(basedOn is null ? "none" : $"revision {basedOn}")}. Get it again, and repeat the change."
                );
            }

            StoredWorkflow stored = (old ?? new StoredWorkflow(id, 0, "", IsActive: false)) with
            {
                Text = await RestoreSecretsAsync(text, old, secretsFrom),
                IsActive = isActive ?? old?.IsActive ?? false,
            };
            Bundle? bundle = Check(stored, sources);

            // A new workflow inherits nothing from one that was deleted, or whose file has gone.
            await (old is null && sources.Stored.ContainsKey(id) ? purger.PurgeAsync(id) : Task.CompletedTask);
            await rawData.StoreAsync(id, apart);
            await store.SaveAsync(stored, bundle, isNewRevision: true);
        });
        return registry[id];
    }

    public Task<Workflow> CopyAsync(string text, string id) => SaveAsync(id, WithId(text, id), basedOn: null, isActive: false);

    public Task<Workflow> SetActiveAsync(string id, bool isActive) =>
        UpdateAsync(id, workflow => workflow.Stored with { IsActive = isActive });

    public Task<Workflow> SwitchTriggerAsync(string id, string trigger, bool isOn) =>
        UpdateAsync(id, workflow =>
            workflow.Deployment?.Triggers.Select(rules => rules.NodeId) is var known && known?.Contains(trigger) == true
                ? workflow.Stored with
                {
                    TriggerSwitches = workflow.Stored.TriggerSwitches.With(trigger, isOn),
                }
                : throw WorkflowException.NotFound("trigger", trigger, known)
        );

    /// <summary>Its runs go on. Its variables and memory go once they have ended. What is left of a file that has gone can be deleted too.</summary>
    public Task DeleteAsync(string id) =>
        loader.ChangeAsync(async sources =>
        {
            StoredWorkflow stored =
                registry.Find(id) is null && sources.Stored.GetValueOrDefault(id) is { IsDeleted: false } gone
                    ? gone
                    : Editable(registry[id]);
            await store.SaveAsync(stored with { File = "" }, null, isNewRevision: false);
            await purger.PurgeDeletedAsync();
        });

    /// <summary>Every problem that activating the graph would meet. With no id, it is not known whose routes it may take, so those are not checked.</summary>
    public async Task<(IReadOnlyList<GraphDiagnostic> Diagnostics, string? Problem)> ValidateAsync(
        string? id,
        string text,
        int? secretsFrom
    )
    {
        try
        {
            string? ownId = KeyedObject.Find(Parse(id, text).Root, "id").Text;
            id ??= ownId;
            var stored = new StoredWorkflow(
                id ?? "workflow",
                0,
                await RestoreSecretsAsync(text, registry.Find(id ?? "")?.Stored, secretsFrom),
                IsActive: true
            );
            Deployment deployment = deployments.Compile(stored.Graph, Finder(stored, await loader.ReadSourcesAsync()));
            _ = loader.Activate(stored, deployment, id is null ? [] : registry.All);
            return (deployment.Graph.Warnings, null);
        }
        catch (GraphException e)
        {
            return (e.Diagnostics, WorkflowException.Summarize(e.Diagnostics));
        }
        catch (WorkflowException e) when (e.Fault != WorkflowFault.Unavailable)
        {
            return (e.Diagnostics, e.Message);
        }
    }

    private static Func<string, GraphText?> Finder(StoredWorkflow changed, WorkflowSources sources) =>
        id => id == changed.Id ? changed.Graph : sources.Find(id);

    /// <summary>Leaving its owner would be a way round every rule.</summary>
    private static void CheckMayChange(string id, ModelInfo old, ModelInfo wanted)
    {
        if (!old.IsEditable || (old["owner"].Text is { } owner && wanted["owner"].Text != owner))
        {
            throw new WorkflowException(
                WorkflowFault.Conflict,
                $"The workflow {Wording.Quote(id)} "
                    + (
                        old.IsEditable
                            ? $"belongs to {Wording.Show(old["owner"])}, and its owner cannot be changed. Save it under another id."
                            : "is marked as not editable. Clone it, or delete it."
                    )
            );
        }
    }

    private static StoredWorkflow Editable(Workflow workflow) =>
        workflow.Stored.File is not { } file
            ? workflow.Stored
            : throw new WorkflowException(
                WorkflowFault.Conflict,
                $"The workflow {Wording.Quote(workflow.Id)} comes from the file {file}. Change the file, or clone the workflow."
            );

    private async Task<string> RestoreSecretsAsync(string text, StoredWorkflow? stored, int? revision) =>
        GraphSecrets.Restore(
            text,
            stored is not null && revision is { } number ? await store.FindRevisionAsync(stored.Id, number) : stored?.Text,
            catalog.Nodes
        );

    private JsonFile Parse(string? id, string text)
    {
        JsonFile file = Graph.Parse(text, (id ?? "workflow") + ".graph.json", catalog.Current.Options.Limits).File;
        return file.Root.Kind == NodeValueKind.Object
            ? file
            : throw new WorkflowException(WorkflowFault.Invalid, $"A graph is a JSON object, not {Wording.KindOf(file.Root)}.");
    }

    private string WithId(string text, string id) =>
        Parse(id, text) is var file && KeyedObject.Find(file.Root, "id").IsNull
            ? text
            : new CommentedJsonWriter(file.Utf8.Span).Write(JsonEdits.Set(file.ReadWhole(), "id", id));

    private async Task<Workflow> UpdateAsync(string id, Func<Workflow, StoredWorkflow> change)
    {
        await loader.ChangeAsync(sources =>
        {
            StoredWorkflow stored = registry[id] is { Stored.Revision: 0, Problem: { } problem } ? throw problem : change(registry[id]);
            return store.SaveAsync(stored, Check(stored, sources), isNewRevision: false);
        });
        return registry[id];
    }

    /// <summary>Throws unless the workflow is a draft, or can be activated. In that case it gives its bundle.</summary>
    private Bundle? Check(StoredWorkflow stored, WorkflowSources sources) =>
        stored.IsActive
            ? loader.Activate(stored, deployments.Build(stored.Id, stored.Graph, Finder(stored, sources)), registry.All).Deployment!.Bundle
            : null;
}
