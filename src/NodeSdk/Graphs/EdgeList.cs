using NodeSdk.Checking;

namespace NodeSdk.Graphs;

/// <summary>The edges of a graph that is being edited, in the order of the file and indexed by their ends.</summary>
internal sealed class EdgeList
{
    private readonly List<Edge> _all = [];
    private readonly Dictionary<string, List<Edge>> _into = [];
    private readonly HashSet<string> _sources = [];

    public EdgeList(NodeValue[] edges)
    {
        foreach (NodeValue edge in edges)
        {
            Add(edge);
        }
    }

    /// <summary>Whether any edge has ever left the node. One that has since been removed still counts.</summary>
    public bool MayLeave(string id) => _sources.Contains(id);

    public void Add(EdgeEnd from, EdgeEnd to)
    {
        if (!Into(to.NodeId).Exists(edge => from.Matches(edge.From) && to.Matches(edge.To)))
        {
            Add(NodeValue.CreateObject(("from", from.ToString()), ("to", to.ToString())));
        }
    }

    public bool Remove(EdgeEnd from, EdgeEnd to) => RemoveWhere(edge => from.Matches(edge.From) && to.Matches(edge.To));

    public void RemoveAround(string id) => RemoveWhere(edge => EdgeEnd.NodeOf(edge.From) == id || EdgeEnd.NodeOf(edge.To) == id);

    /// <summary>Whether <paramref name="end"/> depends on <paramref name="start"/>, by edges or by templates.</summary>
    public bool Reaches(string start, string end, Func<string, IEnumerable<string>> referencedBy)
    {
        HashSet<string> seen = [end];
        Stack<string> pending = new([end]);
        while (pending.TryPop(out string? id) && !seen.Contains(start))
        {
            IEnumerable<string> sources = Into(id).Select(edge => EdgeEnd.NodeOf(edge.From)).Concat(referencedBy(id));
            foreach (string source in sources)
            {
                if (seen.Add(source))
                {
                    pending.Push(source);
                }
            }
        }

        return seen.Contains(start);
    }

    public NodeValue[] ToJson() => [.. _all.Select(edge => edge.Json)];

    private void Add(NodeValue json)
    {
        var edge = new Edge(json, KeyedObject.Find(json, "from").Text, KeyedObject.Find(json, "to").Text);
        _all.Add(edge);
        Into(EdgeEnd.NodeOf(edge.To)).Add(edge);
        _sources.Add(EdgeEnd.NodeOf(edge.From));
    }

    private List<Edge> Into(string id)
    {
        if (!_into.TryGetValue(id, out List<Edge>? edges))
        {
            edges = [];
            _into[id] = edges;
        }

        return edges;
    }

    private bool RemoveWhere(Predicate<Edge> matches)
    {
        foreach (Edge edge in _all.FindAll(matches))
        {
            Into(EdgeEnd.NodeOf(edge.To)).RemoveAll(matches);
        }

        return _all.RemoveAll(matches) > 0;
    }

    private sealed record Edge(NodeValue Json, string? From, string? To);
}
