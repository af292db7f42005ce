using System.Data;
using Wolverine.Runtime;

namespace NodeSdk.Postgres;

/// <summary>A connection from the pool, and its transaction if it writes.</summary>
internal sealed class PostgresSession(NpgsqlConnection connection) : DbSession(connection)
{
    public NpgsqlConnection Connection => connection;

    /// <summary>The session's transaction, which begins when this is first read.</summary>
    public NpgsqlTransaction Transaction => field ??= connection.BeginTransaction();

    /// <summary>The messages that are stored in the transaction, and sent once it is committed.</summary>
    public MessageContext? Outbox { get; set; }

    public bool IsBroken => connection.FullState == ConnectionState.Broken || connection.State == ConnectionState.Closed;

    protected override string Adapt(string sql) => sql.Replace("/* FOR UPDATE */", "FOR UPDATE", StringComparison.Ordinal);
}
