using System.Text;
using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;
using NodeSdk.Values;

namespace NodeSdk.Generators.Graphs;

/// <summary>Checks a project's graph files with the runtime's own checker, and describes each as a model.</summary>
internal sealed class ProjectGraphsParser
{
    /// <summary>A class can have only 65,535 methods, and each node takes two.</summary>
    private const int MaxNodes = 10_000;

    private readonly CatalogName _catalog;

    /// <summary>Null for a project, which owns all of its files.</summary>
    private readonly OneFileProgram? _program;
    private readonly EquatableArray<ProjectFile> _graphFiles;
    private readonly EquatableArray<ProjectFile> _overrides;
    private readonly Dictionary<NodeType, NodeTypeSource> _nodeTypes = [];
    private readonly List<string> _appliedOverrides = [];
    private readonly List<JsonFile> _readableGraphs = [];
    private readonly HashSet<string> _nestedPaths = [];

    /// <summary>
    /// The files of other one-file programs in the folder. Nothing is reported about them, and one with errors gets no class.
    /// </summary>
    private readonly HashSet<string> _foreignPaths = [];
    private readonly List<GraphDiagnostic> _problems = [];
    private readonly List<GraphModel> _models = [];

    public ProjectGraphsParser(
        CatalogName catalog,
        IEnumerable<NodeModel> ownNodes,
        IEnumerable<string> libraryManifests,
        EquatableArray<ProjectFile> files,
        OneFileProgram? program
    )
    {
        _catalog = catalog;
        _program = program;
        _graphFiles = [.. files.Where(file => GraphPipeline.IsGraph(file.Path))];
        _overrides = [.. files.Where(file => !GraphPipeline.IsGraph(file.Path))];
        foreach (NodeModel node in ownNodes)
        {
            _nodeTypes[ToNodeType(node)] = new NodeTypeSource(node, null);
        }

        foreach (string manifest in libraryManifests)
        {
            _nodeTypes[NodeType.FromManifest(NodeValue.ParseTrusted(manifest))] = new NodeTypeSource(null, manifest);
        }
    }

    public ProjectGraphs Parse(CancellationToken cancellationToken)
    {
        ReadGraphFiles();
        FindForeignOverrides();
        var types = new NodeTypeIndex(ApplyOverrides());

        // Only after all have been checked is it known which graphs are nested in others.
        CheckedGraph[] graphs = [.. _readableGraphs.Select(file => Check(file, types))];
        foreach (CheckedGraph graph in graphs)
        {
            cancellationToken.ThrowIfCancellationRequested();
            AddModel(graph);
        }

        // A body that got no class may be the graph that is broken, and code may still use the class that it had before.
        if (_problems.Exists(problem => problem.IsError))
        {
            foreach (JsonFile file in _readableGraphs)
            {
                AddPlaceholder(file);
            }
        }

        // The pipeline compares models by position, so a graph must keep its place when it breaks or is renamed.
        return new ProjectGraphs(
            [.. _models.OrderBy(model => model.Path, StringComparer.Ordinal)],
            [.. _problems.Select(GraphProblem.From).Distinct()]
        );
    }

    private static NodeType ToNodeType(NodeModel node) =>
        new(Manifest.Describe(node), () =>
            (SchemaEmitter.OfPorts(node.Parameters, areParameters: true), SchemaEmitter.OfPorts(node.Outputs, areParameters: false))
        );

    private static string ClassNameOf(JsonFile file) => Identifiers.Pascal(GraphChecker.IdOf(file) + " Graph");

    private static EquatableArray<string> MemberNames(JsonFile file, string key) =>
        [.. KeyedObject.Find(file.Root, key).Members.Select(member => member.Name)];

    /// <summary>Lists a graph, then every graph within it, each once.</summary>
    private static List<CheckedGraph> WithNested(CheckedGraph root)
    {
        List<CheckedGraph> all = [root];
        for (int i = 0; i < all.Count; i++)
        {
            CheckedGraph[] unlisted = [.. all[i].Nodes.SelectMany(BodiesOf).Except(all)];
            all.AddRange(unlisted);
        }

        return all;
    }

    private static IEnumerable<CheckedGraph> BodiesOf(GraphNode node) =>
        Enumerable.Range(0, node.Parameters.DeclaredCount).Select(node.BodyOf).OfType<CheckedGraph>();

    /// <exception cref="GraphException">The file cannot be read, or is not JSON.</exception>
    private static JsonFile ReadJson(ProjectFile file)
    {
        if (file.Text is null)
        {
            throw JsonFile.Refuse(ProblemKind.Unreadable, "The file cannot be read.", file.Path, TextPosition.Start);
        }

        // The compiler has already decoded the file, and left this mark wherever it could not.
        byte[] utf8 = Encoding.UTF8.GetBytes(file.Text);
        int undecoded = utf8.AsSpan().IndexOf("\uFFFD"u8);
        if (undecoded >= 0)
        {
            throw JsonFile.Refuse(
                ProblemKind.Unreadable,
                "The text is not valid UTF-8. Save the file as UTF-8 or, if you mean the character U+FFFD, escape it.",
                file.Path,
                TextPosition.Start.AdvanceTo(utf8, undecoded)
            );
        }

        return JsonFile.Parse(utf8, file.Path, GraphLimits.Default);
    }

    private JsonFile? ReadJsonOrReport(ProjectFile file)
    {
        try
        {
            return ReadJson(file);
        }
        catch (GraphException e)
        {
            Report(file.Path, e.Diagnostics);
            return null;
        }
    }

    private void Report(string path, IEnumerable<GraphDiagnostic> problems)
    {
        if (!_foreignPaths.Contains(path))
        {
            _problems.AddRange(problems);
        }
    }

    private void ReadGraphFiles()
    {
        foreach (ProjectFile file in _graphFiles)
        {
            try
            {
                JsonFile json = ReadJson(file);
                _readableGraphs.Add(json);
                if (_program?.Owns(file, ClassNameOf(json)) == false)
                {
                    _foreignPaths.Add(file.Path);
                }
            }
            catch (GraphException e)
            {
                var empty = new JsonFile(file.Path, default, default, []);
                if (_program?.OwnsUnreadable(file, ClassNameOf(empty)) == false)
                {
                    _foreignPaths.Add(file.Path);
                }

                Report(file.Path, e.Diagnostics);
                AddPlaceholder(empty);
            }
        }
    }

    /// <summary>Overrides apply to every graph, so they are a one-file program's own as soon as any graph is.</summary>
    private void FindForeignOverrides()
    {
        if (_program is { } program && _graphFiles.All(file => _foreignPaths.Contains(file.Path)))
        {
            _foreignPaths.UnionWith(_overrides.Where(file => !program.Owns(file)).Select(file => file.Path));
        }
    }

    /// <summary>Returns the node types as the overrides files change them. A file with an error changes nothing.</summary>
    private List<NodeType> ApplyOverrides()
    {
        List<NodeType> types = [.. _nodeTypes.Keys];
        foreach (ProjectFile file in _overrides)
        {
            if (ReadJsonOrReport(file) is not { } json)
            {
                continue;
            }

            Problems problems = json.StartProblems();
            List<NodeType> changed = new OverrideApplier(types, problems).Apply(json.Root);
            if (!problems.HasErrors)
            {
                types = changed;
                _appliedOverrides.Add(file.Path);
            }

            Report(file.Path, problems.Locate());
        }

        return types;
    }

    private CheckedGraph Check(JsonFile file, NodeTypeIndex types) =>
        new GraphChecker(types, GraphLimits.Default, FindGraph).Check(file, file.StartProblems());

    /// <summary>Finds the graph that an id names. As at run time, it must be in the same folder.</summary>
    private JsonFile? FindGraph(string id, JsonFile from)
    {
        string? folder = Path.GetDirectoryName(from.Path);
        JsonFile? found = _readableGraphs.Find(file => GraphChecker.IdOf(file) == id && Path.GetDirectoryName(file.Path) == folder);
        if (found is not null && found.Path != from.Path)
        {
            _nestedPaths.Add(found.Path);
        }

        return found;
    }

    private void AddModel(CheckedGraph graph)
    {
        if (IsOnlyABody(graph))
        {
            return;
        }

        JsonFile file = graph.Problems.File;
        CheckClass(graph);
        Report(file.Path, graph.Problems.Locate());
        if (graph.Problems.HasErrors)
        {
            AddPlaceholder(file);
            return;
        }

        List<CheckedGraph> graphs = WithNested(graph);
        IEnumerable<string> paths = graphs.Select(inner => inner.Problems.File.Path).Distinct();
        var model = new ValidGraphModel(_catalog, ClassNameOf(file), file.Path)
        {
            Files = [.. paths.Select(path => _graphFiles.First(known => known.Path == path))],
            Overrides = _overrides,
            AppliedOverrides = [.. _appliedOverrides],
            NodeTypes = [.. graphs.SelectMany(inner => inner.Nodes).Select(node => _nodeTypes[node.Type!.Origin])],
            Graphs = new(graphs),
        };
        _models.Add(model);
    }

    /// <summary>
    /// Whether a graph uses inputs that only its loop declares. It is then checked as part of that loop, and gets no class.
    /// </summary>
    private bool IsOnlyABody(CheckedGraph graph)
    {
        string unknownPort = $"NODE{(int)ProblemKind.UnknownPort}";
        return _nestedPaths.Contains(graph.Problems.File.Path)
            && graph.Problems.HasErrors
            && graph.Problems.Locate().All(problem => !problem.IsError || problem.Code == unknownPort);
    }

    /// <summary>Adds a problem if the graph cannot become a C# class.</summary>
    private void CheckClass(CheckedGraph graph)
    {
        Problems problems = graph.Problems;
        string name = ClassNameOf(problems.File);
        int idOffset = KeyedObject.Find(problems.File.Root, "id").Offset;
        if (IsTaken(name))
        {
            string message = $"Another graph of this project also gives the class {name}. Give one of them another id.";
            problems.Add(ProblemKind.Duplicate, idOffset, message);
        }
        else if (name == GraphClassEmitter.LoadedGraphProperty)
        {
            string message = $"A graph's class cannot be called {name}, as one of its members is. Give the graph another id.";
            problems.Add(ProblemKind.InvalidValue, idOffset, message);
        }
        else if (!problems.HasErrors && WithNested(graph).Exists(inner => inner.Nodes.Count > MaxNodes))
        {
            string message =
                $"A graph of more than {MaxNodes} nodes cannot be compiled at build time. "
                + "List its file in the property ExcludeGraphs, and load it at run time.";
            problems.Add(ProblemKind.LimitExceeded, 0, message);
        }
    }

    private void AddPlaceholder(JsonFile file)
    {
        string name = ClassNameOf(file);
        if (!IsTaken(name) && !_foreignPaths.Contains(file.Path))
        {
            _models.Add(
                new InvalidGraphModel(_catalog, name, file.Path)
                {
                    Inputs = MemberNames(file, "inputs"),
                    Outputs = MemberNames(file, "outputs"),
                }
            );
        }
    }

    private bool IsTaken(string className) =>
        _models.Exists(model => model.ClassName.Equals(className, StringComparison.OrdinalIgnoreCase));
}
