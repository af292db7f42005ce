using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Workflows;

/// <summary>
/// The table of graph files, in a database that servers share. It holds the files of the server that most recently started or saw a file
/// change. So all servers run the same workflows, even while their folders differ or some have none.
/// </summary>
internal sealed class GraphFileStore(Database database)
{
    public Task<List<GraphFile>> ReadAsync() => database.QueryAsync($"SELECT * FROM graph_files ORDER BY name", ReadFile);

    /// <summary>Replaces all the stored files with these.</summary>
    public Task PublishAsync(IEnumerable<GraphFile> files) =>
        database.WriteAsync(async session =>
        {
            int changed = await session.ExecuteAsync($"DELETE FROM graph_files");
            foreach (GraphFile file in files)
            {
                NodeValue problem = file.Problem is null ? NodeValue.Null : WriteProblem(file.Problem);
                changed += await session.ExecuteAsync(
                    $"INSERT INTO graph_files (name, text, id, problem) VALUES ({file.Name}, {file.Text}, {file.Id}, {problem})"
                );
            }

            return changed;
        });

    private static GraphFile ReadFile(Row row)
    {
        string name = row.Text("name");
        NodeValue problem = row.Json("problem");
        return new GraphFile(name, row.TextOrNull("id"), row.Text("text"), problem.IsNull ? null : ReadProblem(problem, name));
    }

    private static NodeValue WriteProblem(WorkflowException problem)
    {
        NodeValue diagnostics = NodeValue.CreateArray(problem.Diagnostics.Select(WriteDiagnostic));
        return NodeValue.CreateObject(("message", problem.Message), ("diagnostics", diagnostics));
    }

    private static WorkflowException ReadProblem(NodeValue json, string file) =>
        new(WorkflowFault.Invalid, json["message"].GetString())
        {
            Diagnostics = [.. json["diagnostics"].Items.Select(diagnostic => ReadDiagnostic(diagnostic, file))],
        };

    private static NodeValue WriteDiagnostic(GraphDiagnostic diagnostic) =>
        NodeValue.CreateObject(
            ("code", diagnostic.Code),
            ("message", diagnostic.Message),
            ("line", diagnostic.Line),
            ("column", diagnostic.Column)
        );

    private static GraphDiagnostic ReadDiagnostic(NodeValue json, string file) =>
        new(json["code"].GetString(), isError: true, json["message"].GetString(), file, json["line"].GetInt(), json["column"].GetInt());
}
