namespace NodeSdk.Hosting.Storage;

/// <summary>
/// Creates and upgrades the tables. The file's <c>user_version</c> counts the migrations that it has had, so add a new one at the end and
/// never change what a released one does.
/// </summary>
internal static class SqliteSchema
{
    private static readonly string[] Migrations =
    [
        """
            CREATE TABLE workflows (
                id TEXT PRIMARY KEY, revision INTEGER NOT NULL, is_active INTEGER NOT NULL, file TEXT, trigger_switches TEXT,
                bundle TEXT);
            CREATE TABLE revisions (
                workflow_id TEXT NOT NULL, number INTEGER NOT NULL, text TEXT NOT NULL, saved_at INTEGER NOT NULL,
                PRIMARY KEY (workflow_id, number));
            CREATE TABLE bundles (hash TEXT PRIMARY KEY, content TEXT NOT NULL);

            CREATE TABLE runs (
                number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, workflow_id TEXT NOT NULL, revision INTEGER NOT NULL,
                bundle TEXT NOT NULL,
                trigger_id TEXT, session_id TEXT, idempotency_key TEXT, priority INTEGER NOT NULL, settings TEXT NOT NULL,
                status TEXT NOT NULL, attempt INTEGER NOT NULL, lease INTEGER NOT NULL,
                created_at INTEGER NOT NULL, started_at INTEGER, finished_at INTEGER, due_at INTEGER, expires_at INTEGER,
                outputs TEXT, error TEXT, pauses TEXT);
            CREATE INDEX runs_by_workflow ON runs (workflow_id, number);
            CREATE INDEX runs_ready ON runs (priority DESC, number) WHERE status = 'queued' AND due_at IS NULL;
            CREATE INDEX runs_due ON runs (due_at) WHERE due_at IS NOT NULL;
            CREATE INDEX runs_finished ON runs (finished_at) WHERE finished_at IS NOT NULL;
            CREATE UNIQUE INDEX runs_by_key ON runs (workflow_id, idempotency_key) WHERE idempotency_key IS NOT NULL;
            CREATE TABLE journal (run_id TEXT NOT NULL, path TEXT NOT NULL, entry TEXT NOT NULL, PRIMARY KEY (run_id, path));
            CREATE TABLE history (run_id TEXT NOT NULL, number INTEGER NOT NULL, event TEXT NOT NULL, PRIMARY KEY (run_id, number));

            -- Counting the queued runs for each new one would get slower as the queue grows.
            CREATE TABLE queue (length INTEGER NOT NULL);
            INSERT INTO queue VALUES (0);
            CREATE TRIGGER run_added AFTER INSERT ON runs WHEN new.status = 'queued' BEGIN UPDATE queue SET length = length + 1; END;
            CREATE TRIGGER run_moved AFTER UPDATE OF status ON runs WHEN (new.status = 'queued') <> (old.status = 'queued')
                BEGIN UPDATE queue SET length = length + (new.status = 'queued') - (old.status = 'queued'); END;

            CREATE TABLE variables (
                owner TEXT NOT NULL, name TEXT NOT NULL, type TEXT NOT NULL, is_sensitive INTEGER NOT NULL, value TEXT NOT NULL,
                PRIMARY KEY (owner, name));
            CREATE TABLE memory (
                owner TEXT NOT NULL, space TEXT NOT NULL, key TEXT NOT NULL, value TEXT, expires_at INTEGER,
                PRIMARY KEY (owner, space, key));
            CREATE INDEX memory_expiring ON memory (expires_at) WHERE expires_at IS NOT NULL;

            CREATE TABLE schedules (
                workflow_id TEXT NOT NULL, trigger_id TEXT NOT NULL, timing TEXT NOT NULL, handled_until INTEGER NOT NULL,
                last_run_id TEXT, PRIMARY KEY (workflow_id, trigger_id));
            CREATE TABLE schedule_history (
                workflow_id TEXT NOT NULL, trigger_id TEXT NOT NULL, scheduled_at INTEGER NOT NULL, outcome TEXT NOT NULL, detail TEXT,
                run_id TEXT,
                PRIMARY KEY (workflow_id, trigger_id, scheduled_at));
            """,
        """
            CREATE TABLE vectors (
                collection TEXT NOT NULL, id TEXT NOT NULL, data TEXT NOT NULL, vector BLOB NOT NULL, PRIMARY KEY (collection, id));
            """,
        """
            CREATE TABLE raw_data (workflow_id TEXT NOT NULL, hash TEXT NOT NULL, content TEXT NOT NULL, PRIMARY KEY (workflow_id, hash));
            CREATE INDEX runs_by_bundle ON runs (bundle);
            """,
    ];

    /// <summary>Applies the migrations that the file has not had, each in a transaction of its own.</summary>
    public static void Migrate(DbSession session, string path)
    {
        int version = (int)(long)session.Run("PRAGMA user_version")!;
        if (version > Migrations.Length)
        {
            throw new WorkflowException(
                WorkflowFault.Unavailable,
                $"{path} has schema version {version}, and this release of NodeSdk knows only up to {Migrations.Length}. Upgrade NodeSdk."
            );
        }

        // FULL makes a commit survive a loss of power, and not only the end of the process.
        session.Run("PRAGMA journal_mode = WAL");
        session.Run("PRAGMA synchronous = FULL");
        for (int next = version; next < Migrations.Length; next++)
        {
            session.Run($"BEGIN IMMEDIATE; {Migrations[next]} PRAGMA user_version = {next + 1}; COMMIT;");
        }
    }
}
