using NodeSdk.Checking;
using NodeSdk.Graphs;
using NodeSdk.Planning;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>
/// Builds a new graph, or edits one and keeps everything that it does not touch, comments included. Each call is checked at once for
/// unknown names and cycles. <see cref="Graph.Check"/> finds any other problem.
/// </summary>
public sealed class GraphBuilder
{
    private readonly JsonFile _original;
    private readonly NodeCatalog _catalog;
    private readonly List<NodeBuilder> _nodes = [];
    private readonly Dictionary<string, NodeBuilder> _byId = [];
    private readonly EdgeList _edges;
    private NodeValue _root;
    private bool _hasTemplates;

    /// <summary>Starts an empty graph.</summary>
    public GraphBuilder(NodeCatalog catalog, string id)
        : this(Graph.Parse("""{ "formatVersion": 1 }""", id + ".graph.json").File, catalog) => _root = _root.With("id", id);

    internal GraphBuilder(JsonFile file, NodeCatalog catalog)
    {
        _original = file;
        _catalog = catalog;
        _root = file.ReadWhole();
        if (_root.Kind != NodeValueKind.Object || file.RepeatedKeys.Count > 0)
        {
            throw new GraphException(new GraphCompiler(file, catalog, GraphOptions.Default).Check());
        }

        foreach (NodeValue json in KeyedObject.Find(_root, "nodes").Items)
        {
            var node = new NodeBuilder(json, catalog, DetectTemplates);
            _nodes.Add(node);
            _byId.TryAdd(node.Id, node);
            DetectTemplates(json);
        }

        _edges = new EdgeList(KeyedObject.Find(_root, "edges").Items);
    }

    /// <summary>The nodes, in the order of the file.</summary>
    public IReadOnlyList<NodeBuilder> Nodes => _nodes;

    /// <summary>The node with this id.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public NodeBuilder this[string id] =>
        _byId.GetValueOrDefault(id)
        ?? throw new ArgumentException($"The graph has no node {Wording.Quote(id)}.{NearestName.Suggest(id, _byId.Keys)}", nameof(id));

    /// <summary>Declares an input, or replaces its schema.</summary>
    /// <param name="name">The input's name.</param>
    /// <param name="schema">Its JSON Schema. The default takes any value.</param>
    public EdgeEnd AddInput(string name, NodeValue schema = default)
    {
        _root = JsonEdits.SetIn(_root, "inputs", name, schema.IsNull ? NodeValue.CreateObject() : schema);
        return Input(name);
    }

    /// <summary>Returns an input, as the start of an edge.</summary>
    /// <exception cref="ArgumentException">The graph has no such input.</exception>
    public EdgeEnd Input(string name)
    {
        CheckInput(name);
        return new EdgeEnd("inputs", name);
    }

    /// <summary>Adds a node of the type that <typeparamref name="TNode"/> declares.</summary>
    public NodeBuilder AddNode<TNode>(string id) => AddNode(id, _catalog.OfClass(typeof(TNode)));

    /// <summary>Adds a node.</summary>
    /// <exception cref="ArgumentException">The catalog has no such type, or the id is taken or malformed.</exception>
    public NodeBuilder AddNode(string id, string type, int? majorVersion = null)
    {
        if (_catalog.Find(type, majorVersion) is not { } descriptor)
        {
            string suggestion = NearestName.Suggest(type, _catalog.Types.Ids);
            throw new ArgumentException($"Unknown node type {Wording.Quote(type)}.{suggestion}", nameof(type));
        }

        return AddNode(id, descriptor);
    }

    /// <summary>Removes a node, with its edges and the outputs that come from it.</summary>
    public void RemoveNode(string id)
    {
        _nodes.Remove(this[id]);
        _byId.Remove(id);
        _edges.RemoveAround(id);
        foreach (Member output in KeyedObject.Find(_root, "outputs").Members)
        {
            if (EdgeEnd.NodeOf(output.Value.Text) == id)
            {
                RemoveOutput(output.Name);
            }
        }
    }

    /// <summary>Adds an edge, unless it is there already.</summary>
    /// <exception cref="ArgumentException">An end names no such port.</exception>
    /// <exception cref="InvalidOperationException">The edge would make a cycle.</exception>
    public GraphBuilder AddEdge(EdgeEnd from, EdgeEnd to)
    {
        CheckSource(from);
        this[to.NodeId].CheckParameter(to.Port, forEdge: true);

        // Nothing depends on a node that was just added, so building a long chain in order needs no search.
        bool mayCycle = from.NodeId == to.NodeId || _edges.MayLeave(to.NodeId) || _hasTemplates;
        if (mayCycle && _edges.Reaches(to.NodeId, from.NodeId, id => _byId.GetValueOrDefault(id)?.Referenced ?? []))
        {
            throw new InvalidOperationException($"An edge from '{from}' to '{to}' would make a cycle. Loops are nested graphs.");
        }

        _edges.Add(from, to);
        return this;
    }

    /// <summary>Removes an edge, and returns whether there was one.</summary>
    public bool RemoveEdge(EdgeEnd from, EdgeEnd to) => _edges.Remove(from, to);

    /// <summary>Declares an output, or replaces its source.</summary>
    /// <exception cref="ArgumentException">The source names no such port.</exception>
    public GraphBuilder AddOutput(string name, EdgeEnd from)
    {
        CheckSource(from);
        _root = JsonEdits.SetIn(_root, "outputs", name, from.ToString(), ignoreCase: false);
        return this;
    }

    /// <summary>Removes an output, if there is one.</summary>
    public void RemoveOutput(string name) => _root = JsonEdits.SetIn(_root, "outputs", name, null, ignoreCase: false);

    /// <summary>Returns the graph with all changes so far.</summary>
    public Graph Build()
    {
        NodeValue root = JsonEdits.SetItems(_root, "nodes", [.. _nodes.Select(node => node.Json)]);
        root = JsonEdits.SetItems(root, "edges", _edges.ToJson());
        string text = new CommentedJsonWriter(_original.Utf8.Span).Write(root);
        JsonFile file = Graph.Parse(text, _original.Path, GraphLimits.Trusted).File;
        return new Graph(file with { IsOnDisk = _original.IsOnDisk });
    }

    private NodeBuilder AddNode(string id, NodeDescriptor type)
    {
        if (id.Length == 0 || id.Contains('.') || GraphNames.IsInputs(id) || _byId.ContainsKey(id))
        {
            throw new ArgumentException(
                $"{Wording.Quote(id)} cannot be the new node's id. "
                    + "An id is not empty, holds no dot, is not 'inputs', and is no other node's.",
                nameof(id)
            );
        }

        NodeValue json = NodeValue.CreateObject(("id", id), ("type", type.Id));
        bool isDefaultVersion = _catalog.Find(type.Id) == type;
        if (!isDefaultVersion)
        {
            json = json.With("version", type.MajorVersion);
        }

        var node = new NodeBuilder(json, _catalog, DetectTemplates);
        _nodes.Add(node);
        _byId[id] = node;
        return node;
    }

    private void DetectTemplates(NodeValue json) => _hasTemplates |= TemplateParser.MayHoldTemplate(json);

    private void CheckInput(string name)
    {
        if (!KeyedObject.Find(_root, "inputs").Members.Any(input => input.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
        {
            throw new ArgumentException($"The graph has no input {Wording.Quote(name)}.", nameof(name));
        }
    }

    private void CheckSource(EdgeEnd from)
    {
        if (from.NodeId == "inputs")
        {
            CheckInput(from.Port ?? "");
        }
        else
        {
            this[from.NodeId].CheckOutput(from.Port);
        }
    }
}
