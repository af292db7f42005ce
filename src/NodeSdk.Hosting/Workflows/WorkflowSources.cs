using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting.Workflows;

/// <summary>Merges the graphs folder with the database, to say what each workflow is meant to be now.</summary>
/// <remarks>A workflow whose file has gone is left out. Its row stays, so its variables are still there if the file comes back.</remarks>
internal sealed class WorkflowSources
{
    private const string Extension = ".graph.json";

    private readonly Dictionary<string, WorkflowSource> _sources = [];

    public WorkflowSources(List<StoredWorkflow> stored, IEnumerable<GraphFile> files)
    {
        Stored = stored.ToDictionary(workflow => workflow.Id);
        foreach (StoredWorkflow saved in stored.Where(workflow => workflow.File is null))
        {
            _sources[saved.Id] = new WorkflowSource(saved, saved.Graph, Problem: null);
        }

        foreach (GraphFile file in files.OrderBy(ClaimOrderOf))
        {
            string id = file.Id ?? FindLastId(file, stored) ?? IdFromName(file);
            if (_sources.TryGetValue(id, out WorkflowSource? owner))
            {
                // The file is listed under its own name, so that its problem can be seen.
                Add(IdFromName(file) + Extension, file, file.Problem ?? IdIsTaken(file, owner));
            }
            else
            {
                Add(id, file, file.Problem);
            }
        }
    }

    /// <summary>Every workflow that has a row, by its id. That includes the deleted ones, and those whose file has gone.</summary>
    public Dictionary<string, StoredWorkflow> Stored { get; }

    /// <summary>The workflows in the order in which to load them.</summary>
    public IEnumerable<WorkflowSource> All => _sources.Values.OrderBy(LoadOrderOf).ThenBy(source => source.Id, StringComparer.Ordinal);

    /// <summary>Returns the text of a graph that another names, or null. If its file has a problem, that is the text last stored.</summary>
    public GraphText? Find(string id) =>
        _sources.GetValueOrDefault(id) switch
        {
            { Problem: null } source => source.Wanted,
            { Stored.Revision: > 0 } source => source.Stored.Graph,
            _ => null,
        };

    /// <summary>Puts unchanged workflows first and new ones last, so that each keeps the routes that it has.</summary>
    private static int LoadOrderOf(WorkflowSource source) =>
        source switch
        {
            { Stored.Revision: 0 } => 2,
            { IsEdited: true } => 1,
            _ => 0,
        };

    /// <summary>Returns the id that a file had when it was last stored, or null.</summary>
    private static string? FindLastId(GraphFile file, List<StoredWorkflow> stored) =>
        stored.Where(workflow => workflow.File == file.Name).MaxBy(workflow => workflow.SavedAt)?.Id;

    private static string IdFromName(GraphFile file) => file.Name[..^Extension.Length].Replace('/', '-');

    private static WorkflowException IdIsTaken(GraphFile file, WorkflowSource owner)
    {
        string other = owner.Stored.File ?? "a workflow that was saved through the API";
        return new(WorkflowFault.Conflict, $"{file.Name} has the id {Wording.Quote(owner.Id)}, which {other} has too. Change one of them.");
    }

    /// <summary>
    /// Orders the files so that, of two with one id, the one that had it before keeps it. A file that cannot be read comes between the
    /// two, as it may keep its last id.
    /// </summary>
    private int ClaimOrderOf(GraphFile file)
    {
        if (file.Id is null)
        {
            return 1;
        }

        bool hadIdBefore = Stored.GetValueOrDefault(file.Id)?.File == file.Name;
        return hadIdBefore ? 0 : 2;
    }

    private void Add(string id, GraphFile file, WorkflowException? problem)
    {
        StoredWorkflow? stored = Stored.GetValueOrDefault(id);
        if (stored is null or { IsDeleted: true })
        {
            stored = new StoredWorkflow(id, Revision: 0, file.Text, IsActive: true) { File = file.Name };
        }

        _sources.TryAdd(id, new WorkflowSource(stored, new GraphText(file.Name, file.Text), problem));
    }
}
