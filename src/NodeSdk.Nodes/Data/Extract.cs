using System.ComponentModel.DataAnnotations;
using Json.Path;
using NodeSdk.Linked;

namespace NodeSdk.Nodes.Data;

/// <summary>Picks values out of data with a JSONPath (RFC 9535).</summary>
[NodeProcessor("core:extract", NodeCategory.Data, Pure = true)]
internal sealed class Extract : INode<Extract.Parameters, Extract.Outputs>, IPreparable
{
    /// <summary>The parsed path, if it is a constant in the graph.</summary>
    private JsonPath? _constantPath;

    /// <param name="Data">The data.</param>
    /// <param name="Path">For example $.items[0].name.</param>
    /// <param name="Default">What to give when nothing matches. Without it that is null, or an empty array.</param>
    /// <param name="All">Whether to give an array of all matches, rather than the first.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] NodeValue Data,
        [Connectable, Configurable, MaxLength(1000)] string Path,
        [Connectable, Configurable] Optional<NodeValue> Default,
        [Configurable] bool All = false
    );

    /// <param name="Value">What was found, or the default.</param>
    /// <param name="Success">Whether anything matched.</param>
    public readonly record struct Outputs(NodeValue Value, bool Success);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        JsonPath? path = _constantPath;
        if (path is null)
        {
            (path, string? problem) = JsonLibraries.ParsePath(p.Path);
            if (path is null)
            {
                return new NodeError(NodeErrorCode.INVALID_CONFIG, problem!);
            }
        }

        try
        {
            NodeList found = path.Evaluate(p.Data.ToJsonNode()).Matches;
            NodeValue[] matches = [.. found.Take(p.All ? int.MaxValue : 1).Select(match => FindOriginal(p.Data, match.Location!))];
            NodeValue value = p.All ? NodeValue.CreateArray(matches) : matches.FirstOrDefault();
            return matches.Length > 0 ? new Outputs(value, Success: true) : new Outputs(p.Default.GetValueOrDefault(value), Success: false);
        }
        catch (Exception e) when (JsonLibraries.ExplainException(e) is { } error)
        {
            return error;
        }
    }

    public void Prepare(NodePreparation preparation)
    {
        if (!preparation.Constants.TryGet("path", out NodeValue path))
        {
            return;
        }

        (_constantPath, string? problem) = JsonLibraries.ParsePath(path.GetString());
        if (problem is not null)
        {
            preparation.Report("path", problem);
        }
    }

    /// <summary>Returns the part of the data at the place of a match. Unlike the match's JSON, it keeps a typed value as it is.</summary>
    private static NodeValue FindOriginal(NodeValue data, JsonPath location)
    {
        foreach (PathSegment segment in location.Segments)
        {
            data = segment.Selectors[0] switch
            {
                IndexSelector { Index: < 0 } fromEnd => data[data.GetArray().Length + fromEnd.Index],
                IndexSelector item => data[item.Index],
                var member => data[((NameSelector)member).Name],
            };
        }

        return data;
    }
}
