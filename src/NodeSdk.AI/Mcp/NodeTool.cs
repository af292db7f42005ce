using NodeSdk.AI.Tools;

namespace NodeSdk.AI.Mcp;

/// <summary>
/// A node type as a tool of a host's MCP server. One instance serves all calls, unless it has to be disposed. Each call then has its own,
/// so that none outlives the extension that it comes from, and none is disposed during a call.
/// </summary>
internal sealed class NodeTool
{
    private readonly NodeDescriptor _node;
    private readonly ToolOptions _options;
    private readonly NodeFunction _function;

    public NodeTool(NodeDescriptor node, GraphOptions options)
    {
        _node = node;
        _options = new ToolOptions { NodeOptions = options };
        _function = NodeFunction.Create(node, _options);
        if (_function.HasDisposables)
        {
            _function.Dispose();
        }
    }

    /// <summary>The tool's name, description and schemas. To call it, use <see cref="InvokeAsync"/>.</summary>
    public AIFunction Declaration => _function;

    public async ValueTask<object?> InvokeAsync(AIFunctionArguments arguments, CancellationToken cancellationToken)
    {
        if (!_function.HasDisposables)
        {
            return await _function.InvokeAsync(arguments, cancellationToken);
        }

        await using NodeFunction function = NodeFunction.Create(_node, _options);
        return await function.InvokeAsync(arguments, cancellationToken);
    }
}
