using Microsoft.Extensions.Logging;

namespace NodeSdk.Nodes.Data;

/// <summary>Logs a value, and passes it on.</summary>
[NodeProcessor("core:log", NodeCategory.Helpers)]
internal sealed class Log : INode<Log.Parameters, Log.Outputs>
{
    /// <param name="Value">The value.</param>
    /// <param name="Label">What the entry starts with. The default is the node's id.</param>
    /// <param name="Level">The entry's level.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] NodeValue Value = default,
        [Connectable, Configurable] string? Label = null,
        [Configurable] LogLevel Level = LogLevel.Information
    );

    /// <param name="Value">The value.</param>
    public readonly record struct Outputs(NodeValue Value);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        ILogger logger = context.Logger;
        if (logger.IsEnabled(p.Level))
        {
            string text = p.Value.AsText();
            LogEntries.Value(logger, p.Level, p.Label ?? context.NodeId, text);
        }

        return new Outputs(p.Value);
    }
}

/// <summary>Defines the entry that <see cref="Log"/> writes.</summary>
internal static partial class LogEntries
{
    [LoggerMessage(Message = "{Label}: {Value}")]
    public static partial void Value(ILogger logger, LogLevel level, string label, string value);
}
