using System.Text.Json.Nodes;
using Json.Path;
using NodeSdk.CompilerServices;
using NodeSdk.Linked;

namespace NodeSdk.Hosting.Deployments;

/// <summary>The source of one value that a trigger gives its run: a constant, or a JSONPath into the payload.</summary>
internal sealed class PayloadMapping
{
    private readonly NodeValue _constant;
    private readonly JsonPath? _path;

    /// <summary>The steps of a path that has only names, as most do. Such a path is followed without converting the payload.</summary>
    private readonly NodeValue[]? _names;

    private PayloadMapping(NodeValue constant, JsonPath? path)
    {
        _constant = constant;
        _path = path;
        if (path is not null && path.Segments.All(step => step is { IsRecursive: false, Selectors: [NameSelector] }))
        {
            _names = [.. path.Segments.Select(step => (NodeValue)((NameSelector)step.Selectors[0]).Name)];
        }
    }

    public static PayloadMapping OfConstant(NodeValue constant) => new(constant, path: null);

    public static PayloadMapping OfPath(JsonPath? path) => new(constant: default, path);

    /// <summary>Returns all that a path matches in a payload.</summary>
    /// <exception cref="WorkflowException">The path cannot be evaluated on this payload.</exception>
    public static NodeValue[] Evaluate(JsonPath path, JsonNode? tree)
    {
        try
        {
            return [.. path.Evaluate(tree).Matches.Select(match => match.Value.ToNodeValue())];
        }
        catch (Exception e) when (JsonLibraries.ExplainException(e) is { } error)
        {
            throw WorkflowException.Of(error);
        }
    }

    /// <summary>Returns the value, or null if the payload has none. A path that can match several values gives an array of them.</summary>
    /// <param name="payload">The trigger's payload.</param>
    /// <param name="tree">The same payload in the form that JSONPath needs.</param>
    public NodeValue? Find(NodeValue payload, Lazy<JsonNode?> tree)
    {
        if (_path is null)
        {
            return _constant;
        }

        if (_names is not null)
        {
            return TemplateValues.Follow(payload, _names);
        }

        NodeValue[] matches = Evaluate(_path, tree.Value);
        if (!_path.IsSingular)
        {
            return NodeValue.CreateArray(matches);
        }

        return matches is [var only] ? only : default(NodeValue?);
    }
}
