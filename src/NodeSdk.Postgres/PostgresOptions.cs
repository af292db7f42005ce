namespace NodeSdk.Postgres;

/// <summary>How a host shares its work with others.</summary>
public sealed class PostgresOptions
{
    internal const string SecretSetting = "NODESDK_KEY_SECRET";

    private const int ShortestSecret = 16;

    /// <summary>The database, of PostgreSQL 14 or later. The host makes its tables there, in the schemas <c>nodesdk</c> and <c>nodesdk_messages</c>.</summary>
    public string ConnectionString { get; set; } = "";

    /// <summary>Encrypts the keys that are kept in the database. Every server needs the same. The default is the setting <c>NODESDK_KEY_SECRET</c>.</summary>
    public string? KeySecret { get; set; }

    /// <summary>False for a server that only accepts runs, and leaves the work to others.</summary>
    public bool IsWorker { get; set; } = true;

    /// <summary>How long a server may be silent before others take over its runs.</summary>
    public TimeSpan TakeoverAfter { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>A message does not follow changes of the host's clock, so it is never scheduled further ahead.</summary>
    internal TimeSpan LongestSchedule { get; set; } = TimeSpan.FromHours(1);

    internal string CheckedSecret =>
        KeySecret is { Length: >= ShortestSecret } secret
            ? secret
            : throw new WorkflowException(
                WorkflowFault.Invalid,
                $"PostgreSQL needs a secret of at least {ShortestSecret} characters to encrypt its keys with. Set {SecretSetting} to the same on every server, and keep it safe."
            );

    /// <summary>
    /// A frozen server would hold its locks for ever, Wolverine's leadership among them. So the database ends any session that falls
    /// silent, and a server that is well keeps each of its own busy.
    /// </summary>
    internal NpgsqlDataSource CreateDataSource()
    {
        int silence = TakeoverAfter.TotalSeconds is >= 5 and <= 3600
            ? (int)TakeoverAfter.TotalSeconds * 2 / 3
            : throw new WorkflowException(WorkflowFault.Invalid, $"The option {nameof(TakeoverAfter)} must be from 5 seconds to one hour.");
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(ConnectionString)
            {
                SearchPath = PostgresSchema.Name,
                KeepAlive = Math.Max(1, silence / 4),
                MaxAutoPrepare = 100,
                NoResetOnClose = true,
                Enlist = false,
            };
            settings.Options = $"{settings.Options} -c idle_session_timeout={silence}s -c idle_in_transaction_session_timeout={silence}s";

            // Npgsql's own default would let one server take all of PostgreSQL's.
            settings.MaxPoolSize = settings.ShouldSerialize("Maximum Pool Size") ? settings.MaxPoolSize : 12;
            return NpgsqlDataSource.Create(settings);
        }
        catch (Exception e) when (e is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The message could repeat a password.
            throw new WorkflowException(
                WorkflowFault.Invalid,
                "The PostgreSQL connection string cannot be read. It is like \"Host=db;Database=flows;Username=flows;Password=...\", and no URL."
            );
        }
    }
}
