using System.ComponentModel.DataAnnotations;
using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Nodes.Sql;

/// <summary>
/// Runs one SQL statement on a DbDataSource that the application has registered. The ports that are wired or configured are bound as
/// its parameters.
/// </summary>
[NodeProcessor("core:sql", NodeCategory.Integrations, Label = "SQL")]
internal sealed class Query : IAsyncNode<Query.Parameters, Query.Outputs>
{
    /// <param name="Statement">The SQL, with @name for each value. It cannot be wired or hold a template, so no data becomes SQL.</param>
    /// <param name="Values">The values. An array or object is bound as JSON text.</param>
    /// <param name="DataSource">The key that the data source is registered under, if it has one.</param>
    /// <param name="MaxRows">The maximum number of rows. A result with more is an error.</param>
    public readonly record struct Parameters(
        [Configurable, Literal, MinLength(1), EditorHint(Multiline = true)] string Statement,
        [ExtraParameters] ParameterBag Values,
        [Configurable, Literal] string? DataSource = null,
        [Configurable, Range(1, int.MaxValue)] int MaxRows = 10_000
    );

    /// <param name="Rows">An object for each row.</param>
    /// <param name="Affected">How many rows were changed.</param>
    public readonly record struct Outputs(IReadOnlyList<NodeValue> Rows, int Affected);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        DbDataSource? source = p.DataSource is null
            ? context.Services.GetService<DbDataSource>()
            : context.Services.GetKeyedService<DbDataSource>(p.DataSource);
        if (source is null)
        {
            string withKey = p.DataSource is null ? "" : $" with the key '{p.DataSource}'";
            return new NodeError(NodeErrorCode.INVALID_CONFIG, $"The host has registered no DbDataSource{withKey}.");
        }

        DbConnection? connection = null;
        try
        {
            connection = await source.OpenConnectionAsync(context.CancellationToken).ConfigureAwait(false);
            await using (connection.ConfigureAwait(false))
            {
                return await ExecuteAsync(connection, p, context.CancellationToken).ConfigureAwait(false);
            }
        }
        catch (DbException e) when (connection is null)
        {
            return new NodeError(NodeErrorCode.CONNECTION_FAILED, e.Message, retryable: true) { Exception = e };
        }
        catch (DbException e)
        {
            return new NodeError(NodeErrorCode.OPERATION_FAILED, e.Message, retryable: e.IsTransient) { Exception = e };
        }
        catch (InvalidOperationException e)
        {
            // This is how a provider refuses a command before sending it, as when a value is missing.
            string message = $"The statement was refused. Check that each @name in it is wired or configured. {e.Message}";
            return new NodeError(NodeErrorCode.INVALID_CONFIG, message) { Exception = e };
        }
    }

    private static async Task<NodeResult<Outputs>> ExecuteAsync(DbConnection connection, Parameters p, CancellationToken cancellationToken)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = p.Statement;
        foreach ((string name, NodeValue value) in p.Values)
        {
            DbParameter parameter = command.CreateParameter();
            parameter.ParameterName = name;
            parameter.Value = DbValues.ToDbValue(value);
            command.Parameters.Add(parameter);
        }

        using DbDataReader reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        string[] columns = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        if (columns.GroupBy(name => name).FirstOrDefault(sameName => sameName.Count() > 1) is { } repeated)
        {
            return new NodeError(
                NodeErrorCode.INVALID_CONFIG,
                $"Two columns of the result are called '{repeated.Key}'. Give one another name with AS."
            );
        }

        List<NodeValue> rows = [];
        while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            if (rows.Count == p.MaxRows)
            {
                return new NodeError(
                    NodeErrorCode.VALIDATION_ERROR,
                    $"The result has more than {p.MaxRows} rows. Narrow the statement, or raise maxRows."
                );
            }

            rows.Add(NodeValue.CreateObject(columns.Select((name, i) => (name, DbValues.ToNodeValue(reader.GetValue(i))))));
        }

        await reader.CloseAsync().ConfigureAwait(false);
        return new Outputs(rows, Math.Max(0, reader.RecordsAffected));
    }
}
