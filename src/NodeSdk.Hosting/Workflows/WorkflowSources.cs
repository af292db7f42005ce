using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting.Workflows;

/// <summary>Lays the graphs folder over the database, to say what each workflow is meant to be now.</summary>
internal sealed class WorkflowSources
{
    private readonly Dictionary<string, Source> _sources = [];

    /// <remarks>A workflow whose file has gone is left out. Its row stays, so its variables are still there if the file comes back.</remarks>
    public WorkflowSources(List<StoredWorkflow> stored, IEnumerable<GraphFile> files)
    {
        Stored = stored.ToDictionary(workflow => workflow.Id);
        foreach (StoredWorkflow saved in stored.Where(workflow => workflow.File is null))
        {
            _sources[saved.Id] = new Source(saved, saved.Graph, null);
        }

        // Of two files with one id, the one that had it keeps it.
        foreach (
            GraphFile file in files.OrderBy(file =>
                file.Id is null ? 1
                : Stored.GetValueOrDefault(file.Id)?.File == file.Name ? 0
                : 2
            )
        )
        {
            string id = file.Id
                ?? stored.Where(workflow => workflow.File == file.Name).MaxBy(workflow => workflow.SavedAt)?.Id
                ?? NameOf(file);
            if (_sources.TryGetValue(id, out Source? owner))
            {
                string other = owner.Stored.File ?? "a workflow that was saved through the API";
                Add(
                    NameOf(file) + ".graph.json",
                    file,
                    file.Problem
                        ?? new(
                            WorkflowFault.Conflict,
                            $"{file.Name} has the id {Wording.Quote(id)}, which {other} has too. Change one of them."
                        )
                );
            }
            else
            {
                Add(id, file, file.Problem);
            }
        }
    }

    public Dictionary<string, StoredWorkflow> Stored { get; }

    /// <summary>Those that have not changed come first and new ones last, so that each keeps its routes.</summary>
    public IEnumerable<Source> All =>
        _sources
            .Values.OrderBy(source =>
                source.Stored.Revision == 0 ? 2
                : source.IsEdited ? 1
                : 0
            )
            .ThenBy(source => source.Stored.Id, StringComparer.Ordinal);

    /// <summary>The text that a graph gets when it names another.</summary>
    public GraphText? Find(string id) =>
        _sources.GetValueOrDefault(id) is { } source
            ? source.Problem is null
                ? source.Wanted
                : source.Stored.Revision > 0
                    ? source.Stored.Graph
                    : null
            : null;

    private static string NameOf(GraphFile file) => file.Name[..^".graph.json".Length].Replace('/', '-');

    private void Add(string id, GraphFile file, WorkflowException? problem) =>
        _sources.TryAdd(
            id,
            new Source(
                Stored.GetValueOrDefault(id) is { IsDeleted: false } stored
                    ? stored
                    : new StoredWorkflow(id, 0, file.Text, IsActive: true) { File = file.Name },
                new GraphText(file.Name, file.Text),
                problem
            )
        );

    public sealed record Source(StoredWorkflow Stored, GraphText Wanted, WorkflowException? Problem)
    {
        public bool IsEdited => Stored.Graph != Wanted;
    }
}
