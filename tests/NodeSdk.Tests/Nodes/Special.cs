using Microsoft.Extensions.Logging;

namespace NodeSdk.Tests.Nodes;

/// <summary>Gives back what the runtime injects.</summary>
[NodeProcessor("test:injected", NodeCategory.Helpers)]
public sealed class Injected : INode<Injected.Parameters, Injected.Outputs>
{
    public readonly record struct Parameters(
        [Internal(InternalParameter.NodeId)] string NodeId,
        [Internal(InternalParameter.ExecutionId)] string RunId,
        [Internal(InternalParameter.Iterator)] Iteration? Loop,
        [Internal(InternalParameter.CurrentItem)] Optional<NodeValue> Item,
        [Internal(InternalParameter.State)] NodeValue State,
        [Internal(InternalParameter.Data)] NodeValue Data,
        [Internal(InternalParameter.Messages)] NodeValue Messages,
        [Internal("__tenant__")] string? Tenant
    );

    public readonly record struct Outputs(NodeValue Seen, bool IsOwnRun);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        new Outputs(
            NodeValue.CreateArray([
                p.NodeId,
                p.State,
                p.Data,
                p.Messages,
                p.Tenant,
                p.Item.GetValueOrDefault("no item"),
                p.Loop is { } loop ? $"{loop.Index} of {loop.Items.Count}, {loop.Results.Count} done, more: {loop.HasMore}" : "no loop",
            ]),
            p.RunId == context.RunId
        );
}

/// <summary>Is careless with its secret.</summary>
[NodeProcessor("test:login", NodeCategory.Helpers)]
public sealed partial class Login : INode<Login.Parameters, Login.Outputs>
{
    public readonly record struct Parameters([Connectable, Configurable, Secret] string Password, [Configurable] bool Fails = false);

    public readonly record struct Outputs(string Header);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        LogPassword(context.Logger, p.Password);
        return p.Fails ? new NodeError(NodeErrorCode.PERMISSION_DENIED, $"{p.Password} is wrong.") : new Outputs($"Basic {p.Password}");
    }

    [LoggerMessage(LogLevel.Warning, "Trying {Password}")]
    private static partial void LogPassword(ILogger logger, string password);
}

[NodeProcessor("test:link", NodeCategory.Helpers, UnsafeToRepeat = true)]
public sealed class Link : INode<Link.Parameters, Link.Outputs>
{
    public readonly record struct Parameters(
        [Connectable, Configurable, SkipWhenMissing] Uri Url,
        [Configurable, Literal] string Title = ""
    );

    public readonly record struct Outputs(string Url, string Title);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.Url.OriginalString, p.Title);
}
