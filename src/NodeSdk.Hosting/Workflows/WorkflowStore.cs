using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Workflows;

/// <summary>The tables of workflows and their revisions.</summary>
internal sealed class WorkflowStore(Database database, TimeProvider clock)
{
    /// <summary>Lists every workflow, with the text of its newest revision.</summary>
    public Task<List<StoredWorkflow>> ListAsync() =>
        database.QueryAsync($"SELECT * FROM workflows JOIN revisions ON workflow_id = id AND number = revision", Read);

    /// <summary>Lists the ids of the deleted workflows whose runs have all ended.</summary>
    public Task<List<string>> ListDeletedAndIdleAsync() =>
        database.QueryAsync(
            $"""
            SELECT id FROM workflows
            WHERE file = '' AND NOT EXISTS (SELECT 1 FROM runs WHERE workflow_id = workflows.id AND finished_at IS NULL)
            """,
            row => row.Text("id")
        );

    public Task<List<(int Number, DateTimeOffset SavedAt)>> ListRevisionsAsync(string id) =>
        database.QueryAsync($"SELECT number, saved_at FROM revisions WHERE workflow_id = {id} ORDER BY number DESC", row =>
            (row.Int("number"), row.Time("saved_at"))
        );

    public Task<string?> FindRevisionAsync(string id, int number) =>
        database.FindAsync($"SELECT text FROM revisions WHERE workflow_id = {id} AND number = {number}", row => row.Text("text"));

    /// <summary>Stores a workflow's state and, if <paramref name="isNewRevision"/>, its text as the next revision.</summary>
    /// <exception cref="WorkflowException">Its revision is no longer the newest.</exception>
    public async Task<StoredWorkflow> SaveAsync(StoredWorkflow workflow, Bundle? bundle, bool isNewRevision)
    {
        StoredWorkflow saved = workflow with { Bundle = bundle?.Hash ?? workflow.Bundle };
        if (isNewRevision)
        {
            saved = saved with { Revision = workflow.Revision + 1, SavedAt = clock.Now() };
        }

        return await database.WriteAsync(async session =>
        {
            int changed = await session.ExecuteAsync(
                $"""
                INSERT INTO workflows (id, revision, is_active, file, trigger_switches, bundle)
                VALUES ({saved.Id}, {saved.Revision}, {saved.IsActive}, {saved.File}, {saved.TriggerSwitches}, {saved.Bundle})
                ON CONFLICT (id) DO UPDATE SET revision = excluded.revision, is_active = excluded.is_active, file = excluded.file,
                    trigger_switches = excluded.trigger_switches, bundle = excluded.bundle
                WHERE workflows.revision = {workflow.Revision}
                """
            );
            if (changed == 0)
            {
                throw new WorkflowException(
                    WorkflowFault.Conflict,
                    $"The workflow {Wording.Quote(saved.Id)} was saved by someone else meanwhile."
                );
            }

            if (isNewRevision)
            {
                await session.ExecuteAsync(
                    $"""
                    INSERT INTO revisions (workflow_id, number, text, saved_at)
                    VALUES ({saved.Id}, {saved.Revision}, {saved.Text}, {saved.SavedAt})
                    """
                );
            }

            if (bundle is not null)
            {
                await BundleStore.AddAsync(session, bundle);
            }

            return saved;
        });
    }

    /// <summary>Deletes a workflow with its revisions, its raw data and the history of its schedules.</summary>
    public Task DeleteAsync(string id) =>
        database.WriteAsync(async session =>
        {
            await session.ExecuteAsync($"DELETE FROM revisions WHERE workflow_id = {id}");
            await session.ExecuteAsync($"DELETE FROM raw_data WHERE workflow_id = {id}");
            await session.ExecuteAsync($"DELETE FROM schedule_history WHERE workflow_id = {id}");
            return await session.ExecuteAsync($"DELETE FROM workflows WHERE id = {id}");
        });

    private static StoredWorkflow Read(Row row) =>
        new(row.Text("id"), row.Int("revision"), row.Text("text"), row.Flag("is_active"))
        {
            File = row.TextOrNull("file"),
            TriggerSwitches = row.Json("trigger_switches"),
            Bundle = row.TextOrNull("bundle"),
            SavedAt = row.Time("saved_at"),
        };
}
