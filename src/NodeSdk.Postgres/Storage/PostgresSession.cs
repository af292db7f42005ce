namespace NodeSdk.Postgres;

/// <summary>A connection from the pool, and its transaction if it writes.</summary>
internal sealed class PostgresSession(NpgsqlConnection connection) : DbSession(connection)
{
    public NpgsqlConnection Connection => connection;

    public NpgsqlTransaction Transaction => field ??= connection.BeginTransaction();

    /// <summary>The messages that are stored in the transaction, and sent once it is committed.</summary>
    public Wolverine.Runtime.MessageContext? Outbox { get; set; }

    public bool IsBroken =>
        connection.FullState == System.Data.ConnectionState.Broken || connection.State == System.Data.ConnectionState.Closed;

    protected override string Adapt(string sql) => sql.Replace("/* FOR UPDATE */", "FOR UPDATE", StringComparison.Ordinal);
}
