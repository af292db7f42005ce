namespace NodeSdk.Postgres;

/// <summary>How a server shares its database and its work with other servers.</summary>
public sealed class PostgresOptions
{
    internal const string SecretSetting = "NODESDK_KEY_SECRET";

    private const int MinSecretLength = 16;

    /// <summary>The default size of a pool. Npgsql's own would let one server take all the connections that PostgreSQL allows.</summary>
    private const int DefaultMaxPoolSize = 12;

    /// <summary>
    /// The connection string of a database on PostgreSQL 14 or later. The host makes its tables there, in the schemas <c>nodesdk</c> and
    /// <c>nodesdk_messages</c>.
    /// </summary>
    public string ConnectionString { get; set; } = "";

    /// <summary>
    /// The secret that encrypts the keys which are kept in the database. Every server needs the same one. The default is the setting
    /// <c>NODESDK_KEY_SECRET</c>.
    /// </summary>
    public string? KeySecret { get; set; }

    /// <summary>Whether this server works on runs. Set it to false for one that only accepts runs, and leaves the work to others.</summary>
    public bool IsWorker { get; set; } = true;

    /// <summary>How long a server may be silent before others take over its runs.</summary>
    public TimeSpan TakeoverAfter { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How far ahead a message is scheduled at most. A scheduled message does not follow changes of the host's clock.</summary>
    internal TimeSpan MaxScheduleDelay { get; set; } = TimeSpan.FromHours(1);

    /// <summary>Returns <see cref="KeySecret"/>, or throws if it is missing or too short.</summary>
    internal string RequireSecret()
    {
        if (KeySecret is not { Length: >= MinSecretLength } secret)
        {
            throw new WorkflowException(
                WorkflowFault.Invalid,
                $"PostgreSQL needs a secret of at least {MinSecretLength} characters to encrypt its keys with. "
                    + $"Set {SecretSetting} to the same on every server, and keep it safe."
            );
        }

        return secret;
    }

    /// <summary>
    /// Creates a pool of connections that the database ends when they fall silent, and that a healthy server keeps alive. A frozen server
    /// would otherwise hold its locks for ever, Wolverine's leadership among them.
    /// </summary>
    internal NpgsqlDataSource CreateDataSource()
    {
        if (TakeoverAfter.TotalSeconds is < 5 or > 3600)
        {
            throw new WorkflowException(WorkflowFault.Invalid, $"The option {nameof(TakeoverAfter)} must be from 5 seconds to one hour.");
        }

        int idleSeconds = (int)TakeoverAfter.TotalSeconds * 2 / 3;
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(ConnectionString)
            {
                SearchPath = PostgresSchema.Name,
                KeepAlive = Math.Max(1, idleSeconds / 4),
                MaxAutoPrepare = 100,
                NoResetOnClose = true,
                Enlist = false,
            };
            settings.Options += $" -c idle_session_timeout={idleSeconds}s -c idle_in_transaction_session_timeout={idleSeconds}s";
            if (!settings.ShouldSerialize("Maximum Pool Size"))
            {
                settings.MaxPoolSize = DefaultMaxPoolSize;
            }

            return NpgsqlDataSource.Create(settings);
        }
        catch (Exception e) when (e is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The exception is left out, since its message could repeat a password.
            throw new WorkflowException(
                WorkflowFault.Invalid,
                "The PostgreSQL connection string cannot be read. "
                    + "It is like \"Host=db;Database=flows;Username=flows;Password=...\", and no URL."
            );
        }
    }
}
