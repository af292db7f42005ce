using System.Text;
using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Graphs;

/// <summary>Checks a project's graph files with the runtime's own checker, and has code written for each.</summary>
internal sealed class ProjectGraphs
{
    /// <summary>A class can have only 65,535 methods, and each node takes two.</summary>
    private const int MaxNodes = 10_000;

    private readonly CatalogName _catalog;
    private readonly ProjectFile[] _overrides;
    private readonly Dictionary<NodeType, Func<NodeCode>> _codes = [];
    private readonly List<(ProjectFile File, JsonFile Json)> _graphs = [];
    private readonly HashSet<string> _nestedPaths = [];
    private readonly List<GraphDiagnostic> _problems = [];
    private readonly List<GraphSource> _sources = [];

    public ProjectGraphs(CatalogName catalog, IEnumerable<NodeModel> nodes, IEnumerable<string> manifests, IEnumerable<ProjectFile> files)
    {
        (_catalog, _overrides) = (catalog, [.. files.Where(file => !GraphPipeline.IsGraph(file.Path))]);
        foreach (NodeModel node in nodes)
        {
            var type = new NodeType(Manifest.Describe(node), () =>
                (SchemaEmitter.OfPorts(node.Parameters, areParameters: true), SchemaEmitter.OfPorts(node.Outputs, areParameters: false))
            );
            _codes[type] = () => new NodeCode(Facade.Describe(node), isOwn: true);
        }

        foreach (NodeValue manifest in manifests.Select(text => NodeValue.ParseTrusted(text)))
        {
            _codes[NodeType.FromManifest(manifest)] = () => new NodeCode(manifest["facade"], isOwn: false);
        }

        foreach (ProjectFile file in files.Where(file => GraphPipeline.IsGraph(file.Path)))
        {
            if (Parse(file) is { } json)
            {
                _graphs.Add((file, json));
            }
            else
            {
                AddStub(new JsonFile(file.Path, default, default, []));
            }
        }
    }

    public GraphOutputs Compile(CancellationToken cancellationToken)
    {
        var types = new NodeTypeIndex(ApplyOverrides());
        CheckedGraph[] graphs =
        [
            .. _graphs.Select(graph =>
                new GraphChecker(types, GraphLimits.Default, FindGraph).Check(graph.Json, graph.Json.StartProblems())
            ),
        ];
        foreach (CheckedGraph graph in graphs)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Emit(graph);
        }

        // A body that was passed over may be the very one that is broken, and have had a class until now.
        Array.ForEach(_problems.Exists(problem => problem.IsError) ? graphs : [], graph => AddStub(graph.Problems.File));
        return new GraphOutputs(
            [.. _sources],
            [
                .. _problems
                    .Select(problem => new GraphProblem(
                        problem.Code,
                        problem.IsError,
                        problem.Message,
                        problem.File,
                        problem.Line,
                        problem.Column
                    ))
                    .Distinct(),
            ]
        );
    }

    private static string NameOf(JsonFile file) => Identifiers.Pascal(GraphChecker.IdOf(file) + " Graph");

    private JsonFile? Parse(ProjectFile file)
    {
        try
        {
            if (file.Text is null)
            {
                throw JsonFile.Refuse(ProblemKind.Unreadable, "The file cannot be read.", file.Path, Values.TextPosition.Start);
            }

            // The compiler has already decoded the file, and left this mark wherever it could not.
            byte[] utf8 = Encoding.UTF8.GetBytes(file.Text);
            return utf8.AsSpan().IndexOf("\uFFFD"u8) is >= 0 and int offset
                ? throw JsonFile.Refuse(
                    ProblemKind.Unreadable,
                    "The text is not valid UTF-8. Save the file as UTF-8 or, if you mean the character U+FFFD, escape it.",
                    file.Path,
                    Values.TextPosition.Start.AdvanceTo(utf8, offset)
                )
                : JsonFile.Parse(utf8, file.Path, GraphLimits.Default);
        }
        catch (GraphException e)
        {
            _problems.AddRange(e.Diagnostics);
            return null;
        }
    }

    private List<NodeType> ApplyOverrides()
    {
        List<NodeType> types = [.. _codes.Keys];
        foreach (JsonFile file in _overrides.Select(Parse).OfType<JsonFile>())
        {
            Problems problems = file.StartProblems();
            types = new OverrideApplier(types, problems).Apply(file.Root) is var changed && !problems.HasErrors ? changed : types;
            _problems.AddRange(problems.Locate());
        }

        return types;
    }

    /// <summary>As at run time, an id names a graph in the same folder.</summary>
    private JsonFile? FindGraph(string id, JsonFile from)
    {
        JsonFile? found = _graphs
            .Select(graph => graph.Json)
            .FirstOrDefault(file => GraphChecker.IdOf(file) == id && Path.GetDirectoryName(file.Path) == Path.GetDirectoryName(from.Path));
        if (found is not null && found.Path != from.Path)
        {
            _nestedPaths.Add(found.Path);
        }

        return found;
    }

    private void Emit(CheckedGraph graph)
    {
        (JsonFile file, Problems problems) = (graph.Problems.File, graph.Problems);

        // A body may use inputs that only its loop declares. It is checked there, and gets no class of its own.
        if (
            _nestedPaths.Contains(file.Path)
            && problems.HasErrors
            && problems.Locate().All(problem => !problem.IsError || problem.Code == $"NODE{(int)ProblemKind.UnknownPort}")
        )
        {
            return;
        }

        if (_sources.Exists(source => source.Name.Equals(NameOf(file), StringComparison.OrdinalIgnoreCase)))
        {
            problems.Add(
                ProblemKind.Duplicate,
                KeyedObject.Find(file.Root, "id").Offset,
                $"Another graph of this project also gives the class {NameOf(file)}. Give one of them another id."
            );
        }
        else if (NameOf(file) == GraphClassEmitter.PlanProperty)
        {
            problems.Add(
                ProblemKind.InvalidValue,
                KeyedObject.Find(file.Root, "id").Offset,
                $"A graph's class cannot be called {NameOf(file)}, as one of its members is. Give the graph another id."
            );
        }
        else if (!problems.HasErrors && GraphFileEmitter.WithNested(graph) is var all && all.Exists(inner => inner.Nodes.Count > MaxNodes))
        {
            problems.Add(
                ProblemKind.LimitExceeded,
                0,
                $"A graph of more than {MaxNodes} nodes cannot be compiled at build time. List its file in the property ExcludeGraphs, and load it at run time."
            );
        }

        _problems.AddRange(problems.Locate());
        if (problems.HasErrors)
        {
            AddStub(file);
            return;
        }

        ProjectFile[] files =
        [
            .. GraphFileEmitter
                .WithNested(graph)
                .Select(inner => _graphs.Find(known => known.File.Path == inner.Problems.File.Path).File)
                .Distinct(),
        ];
        _sources.Add(
            new GraphSource(
                NameOf(file),
                new GraphFileEmitter(_catalog, NameOf(file), type => _codes[type]()).Emit(graph, files, _overrides)
            )
        );
    }

    private void AddStub(JsonFile file)
    {
        if (!_sources.Exists(source => source.Name.Equals(NameOf(file), StringComparison.OrdinalIgnoreCase)))
        {
            _sources.Add(new GraphSource(NameOf(file), GraphFileEmitter.EmitStub(_catalog, NameOf(file), file.Root)));
        }
    }
}
