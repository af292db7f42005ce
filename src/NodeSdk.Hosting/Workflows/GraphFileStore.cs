using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Workflows;

/// <summary>
/// The graph files of a database that servers share: those of the folder that was last read or changed, on whichever server. So all run
/// the same workflows, though their folders differ during a deployment, or some have none.
/// </summary>
internal sealed class GraphFileStore(Database database)
{
    public Task<List<GraphFile>> ReadAsync() =>
        database.QueryAsync($"SELECT * FROM graph_files ORDER BY name", row => new GraphFile(
            row.Text("name"),
            row.TextOrNull("id"),
            row.Text("text"),
            Read(row.Json("problem"), row.Text("name"))
        ));

    public Task PublishAsync(IEnumerable<GraphFile> files) =>
        database.WriteAsync(async session =>
        {
            int changed = await session.ExecuteAsync($"DELETE FROM graph_files");
            foreach (GraphFile file in files)
            {
                changed += await session.ExecuteAsync(
                    $"INSERT INTO graph_files (name, text, id, problem) VALUES ({file.Name}, {file.Text}, {file.Id}, {Write(file.Problem)})"
                );
            }

            return changed;
        });

    private static NodeValue Write(WorkflowException? problem) =>
        problem is null
            ? default
            : NodeValue.CreateObject(
                ("message", problem.Message),
                (
                    "diagnostics",
                    NodeValue.CreateArray(
                        problem.Diagnostics.Select(found =>
                            NodeValue.CreateObject(
                                ("code", found.Code),
                                ("message", found.Message),
                                ("line", found.Line),
                                ("column", found.Column)
                            )
                        )
                    )
                )
            );

    private static WorkflowException? Read(NodeValue problem, string file) =>
        problem.IsNull
            ? null
            : new(WorkflowFault.Invalid, problem["message"].GetString())
            {
                Diagnostics =
                [
                    .. problem["diagnostics"]
                        .Items.Select(found => new GraphDiagnostic(
                            found["code"].GetString(),
                            isError: true,
                            found["message"].GetString(),
                            file,
                            found["line"].GetInt(),
                            found["column"].GetInt()
                        )),
                ],
            };
}
