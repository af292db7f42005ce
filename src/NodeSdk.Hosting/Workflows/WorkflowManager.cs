using NodeSdk.Checking;
using NodeSdk.Graphs;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Models;

namespace NodeSdk.Hosting.Workflows;

/// <summary>
/// Makes the changes that people ask for: it saves, activates and deletes workflows. An active workflow must have no errors. A draft may
/// have some, but must still keep to its owner's rules.
/// </summary>
internal sealed class WorkflowManager(
    WorkflowLoader loader,
    WorkflowActivator activator,
    WorkflowStore store,
    WorkflowRegistry registry,
    DeploymentCache deployments,
    HostCatalog catalog,
    WorkflowPurger purger,
    RawData rawData
)
{
    /// <summary>What diagnostics call a graph that has no id.</summary>
    private const string UnnamedId = "workflow";

    /// <summary>Saves a graph as the next revision of a workflow, and returns the workflow as it is then loaded.</summary>
    /// <param name="id">The workflow's id; null to take the graph's.</param>
    /// <param name="text">The graph.</param>
    /// <param name="basedOn">The revision that was edited; null for a new workflow.</param>
    /// <param name="isActive">Null keeps the status, which for a new workflow is draft.</param>
    /// <param name="secretsFrom">The revision whose secrets the text's masks stand for; null for the newest.</param>
    public async Task<Workflow> SaveAsync(string? id, string text, int? basedOn, bool? isActive, int? secretsFrom = null)
    {
        JsonFile file = Parse(id, text);
        string workflowId = ChooseId(id, file);
        List<GraphDiagnostic> violations = ModelChecker.Check(file, catalog.Nodes);
        if (violations.Count > 0)
        {
            throw WorkflowException.Of(violations);
        }

        (string graphText, string? rawContent) = rawData.Split(text);
        await loader.ChangeAsync(async sources =>
        {
            StoredWorkflow? old = registry.Find(workflowId) is { } loaded ? RequireNotFromFile(loaded) : null;
            CheckOwnerAllowsChange(workflowId, new ModelInfo(GraphTexts.Parse(old?.Text ?? "")), new ModelInfo(file.Root));
            CheckBaseRevision(workflowId, old, basedOn);

            StoredWorkflow stored = (old ?? new StoredWorkflow(workflowId, Revision: 0, Text: "", IsActive: false)) with
            {
                Text = await RestoreSecretsAsync(graphText, old, secretsFrom),
                IsActive = isActive ?? old?.IsActive ?? false,
            };
            Bundle? bundle = CompileIfActive(stored, sources);

            // A new workflow inherits nothing from one that was deleted, or whose file has gone.
            if (old is null && sources.Stored.ContainsKey(workflowId))
            {
                await purger.PurgeAsync(workflowId);
            }

            await rawData.StoreAsync(workflowId, rawContent);
            await store.SaveAsync(stored, bundle, isNewRevision: true);
        });
        return registry[workflowId];
    }

    /// <summary>Saves a graph as a new draft, under another id.</summary>
    public Task<Workflow> CopyAsync(string text, string id) => SaveAsync(id, WithId(text, id), basedOn: null, isActive: false);

    public Task<Workflow> SetActiveAsync(string id, bool isActive) =>
        UpdateAsync(id, workflow => workflow.Stored with { IsActive = isActive });

    /// <summary>Enables or disables one trigger, whatever the graph says.</summary>
    public Task<Workflow> SwitchTriggerAsync(string id, string trigger, bool isOn) => UpdateAsync(id, workflow =>
        {
            string[] known = [.. workflow.Deployment?.Triggers.Select(rules => rules.NodeId) ?? []];
            if (!known.Contains(trigger))
            {
                throw WorkflowException.NotFound("trigger", trigger, known);
            }

            return workflow.Stored with
            {
                TriggerSwitches = workflow.Stored.TriggerSwitches.With(trigger, isOn),
            };
        });

    /// <summary>
    /// Deletes a workflow, or what is left of one whose file has gone. Its runs go on, and its variables and memory are deleted once they
    /// have ended.
    /// </summary>
    public Task DeleteAsync(string id) =>
        loader.ChangeAsync(async sources =>
        {
            StoredWorkflow deleted = FindDeletable(id, sources) with { File = StoredWorkflow.DeletedMarker };
            await store.SaveAsync(deleted, bundle: null, isNewRevision: false);
            await purger.PurgeDeletedAsync();
        });

    /// <summary>
    /// Returns every problem that activating a graph would meet. Routes are checked against other workflows only if the graph has an id,
    /// since it may be meant to replace the workflow that has them.
    /// </summary>
    public async Task<(IReadOnlyList<GraphDiagnostic> Diagnostics, string? Problem)> ValidateAsync(
        string? id,
        string text,
        int? secretsFrom
    )
    {
        try
        {
            JsonFile file = Parse(id, text);
            id ??= KeyedObject.Find(file.Root, "id").Text;
            string graphText = await RestoreSecretsAsync(text, registry.Find(id ?? "")?.Stored, secretsFrom);
            var stored = new StoredWorkflow(id ?? UnnamedId, Revision: 0, graphText, IsActive: true);
            WorkflowSources sources = await loader.ReadSourcesAsync();
            await using DeploymentUse use = deployments.Compile(stored.Graph, CreateGraphFinder(stored, sources));
            activator.CheckCanActivate(stored, use.Deployment, id is null ? [] : registry.All);
            return (use.Deployment.Graph.Warnings, null);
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

    /// <summary>Returns a function that finds nested graphs as if <paramref name="changed"/> had been saved already.</summary>
    private static Func<string, GraphText?> CreateGraphFinder(StoredWorkflow changed, WorkflowSources sources) =>
        id => id == changed.Id ? changed.Graph : sources.Find(id);

    /// <summary>Returns the id to save a graph under. If both the request and the graph give one, they must agree.</summary>
    private static string ChooseId(string? requestedId, JsonFile file)
    {
        string? graphId = KeyedObject.Find(file.Root, "id").Text;
        string? id = requestedId ?? graphId;
        if (id is null)
        {
            throw new WorkflowException(
                WorkflowFault.Invalid,
                "The graph has no 'id'. Give it one, or save it with PUT /api/workflows/{id}."
            );
        }

        Names.Check(id, "A workflow's id");
        if (graphId is not null && graphId != id)
        {
            throw new WorkflowException(
                WorkflowFault.Invalid,
                $"The graph's id is {Wording.Quote(graphId)}, so it cannot be saved as {Wording.Quote(id)}."
            );
        }

        return id;
    }

    /// <summary>
    /// Throws if a workflow is not editable, or would leave its owner. Leaving would be a way round all the owner's rules.
    /// </summary>
    private static void CheckOwnerAllowsChange(string id, ModelInfo old, ModelInfo wanted)
    {
        if (!old.IsEditable)
        {
            throw Conflict(id, "is marked as not editable. Clone it, or delete it.");
        }

        if (old["owner"].Text is { } owner && wanted["owner"].Text != owner)
        {
            throw Conflict(id, $"belongs to {Wording.Show(old["owner"])}, and its owner cannot be changed. Save it under another id.");
        }
    }

    /// <summary>Throws unless a save is based on the newest revision. A new workflow is based on no revision, or on revision 0.</summary>
    private static void CheckBaseRevision(string id, StoredWorkflow? old, int? basedOn)
    {
        int? expected = basedOn is 0 ? null : basedOn;
        if (old?.Revision == expected)
        {
            return;
        }

        if (old is null)
        {
            throw Conflict(id, "has been deleted. Save it with no revision to create it again.");
        }

        string basis = basedOn is null ? "none" : $"revision {basedOn}";
        throw Conflict(id, $"is at revision {old.Revision}, and this save is based on {basis}. Get it again, and repeat the change.");
    }

    /// <summary>Returns what is stored of a workflow, or throws if it comes from the graphs folder and so must be changed there.</summary>
    private static StoredWorkflow RequireNotFromFile(Workflow workflow)
    {
        if (workflow.Stored.File is { } file)
        {
            throw Conflict(workflow.Id, $"comes from the file {file}. Change the file, or clone the workflow.");
        }

        return workflow.Stored;
    }

    private static WorkflowException Conflict(string id, string reason) =>
        new(WorkflowFault.Conflict, $"The workflow {Wording.Quote(id)} {reason}");

    private StoredWorkflow FindDeletable(string id, WorkflowSources sources)
    {
        // A workflow whose file has gone is no longer loaded, but still has its row.
        if (registry.Find(id) is null && sources.Stored.GetValueOrDefault(id) is { IsDeleted: false } leftOver)
        {
            return leftOver;
        }

        return RequireNotFromFile(registry[id]);
    }

    private async Task<string> RestoreSecretsAsync(string text, StoredWorkflow? stored, int? revision)
    {
        string? earlier = stored is not null && revision is { } number ? await store.FindRevisionAsync(stored.Id, number) : stored?.Text;
        return GraphSecrets.Restore(text, earlier, catalog.Nodes);
    }

    private JsonFile Parse(string? id, string text)
    {
        JsonFile file = Graph.Parse(text, (id ?? UnnamedId) + ".graph.json", catalog.Current.Options.Limits).File;
        if (file.Root.Kind != NodeValueKind.Object)
        {
            throw new WorkflowException(WorkflowFault.Invalid, $"A graph is a JSON object, not {Wording.KindOf(file.Root)}.");
        }

        return file;
    }

    /// <summary>Replaces the id in a graph's text, and keeps its comments. A graph that has no id is returned as it is.</summary>
    private string WithId(string text, string id)
    {
        JsonFile file = Parse(id, text);
        if (KeyedObject.Find(file.Root, "id").IsNull)
        {
            return text;
        }

        return new CommentedJsonWriter(file.Utf8.Span).Write(JsonEdits.Set(file.ReadWhole(), "id", id));
    }

    /// <summary>Changes the state of a workflow without making a new revision.</summary>
    private async Task<Workflow> UpdateAsync(string id, Func<Workflow, StoredWorkflow> change)
    {
        await loader.ChangeAsync(sources =>
        {
            // A file that has never loaded has no row to change.
            Workflow workflow = registry[id];
            if (workflow is { Stored.Revision: 0, Problem: { } problem })
            {
                throw problem;
            }

            StoredWorkflow changed = change(workflow);
            return store.SaveAsync(changed, CompileIfActive(changed, sources), isNewRevision: false);
        });
        return registry[id];
    }

    /// <summary>Returns the bundle of an active workflow, or throws if it could not be activated. Returns null for a draft.</summary>
    private Bundle? CompileIfActive(StoredWorkflow stored, WorkflowSources sources)
    {
        if (!stored.IsActive)
        {
            return null;
        }

        Deployment deployment = deployments.GetOrCompile(stored.Id, stored.Graph, CreateGraphFinder(stored, sources));
        activator.CheckCanActivate(stored, deployment, registry.All);
        return deployment.Bundle;
    }
}
