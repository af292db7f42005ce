using System.Text.Json.Nodes;
using Json.Path;
using NodeSdk.Checking;
using NodeSdk.Linked;

namespace NodeSdk.Hosting.Deployments;

/// <summary>The inputs and the session that a run starts with.</summary>
internal readonly record struct RunArguments(NodeValue Inputs, string? SessionId);

/// <summary>
/// What a trigger node's <c>x-trigger</c> says: whether it is enabled, when it fires, and how its payload becomes inputs and a session.
/// </summary>
internal sealed class TriggerRules(GraphNode node, NodeDescriptor descriptor)
{
    public GraphNode Node => node;

    public NodeDescriptor Descriptor => descriptor;

    public string NodeId => Node.Id;

    public bool IsManual => TriggerTypes.IsManual(Descriptor);

    /// <summary>Whether the node's config has a template, and so depends on variables.</summary>
    public bool HasTemplates => Enumerable.Range(0, Node.Parameters.Count).Any(i => Node.TemplateOf(i) is not null);

    public required bool IsEnabled { get; init; }

    /// <summary>The filters that must all match a payload for the trigger to fire.</summary>
    public required JsonPath[] Conditions { get; init; }

    /// <summary>Where each of the graph's inputs gets its value.</summary>
    public required List<(string Name, PayloadMapping From)> Inputs { get; init; }

    /// <summary>Where the run gets its session id, if it has one.</summary>
    public required PayloadMapping? Session { get; init; }

    /// <summary>Returns a message if the payload of <paramref name="trigger"/> has no member of this name, and otherwise null.</summary>
    public static string? CheckPayloadMember(GraphNode trigger, string name)
    {
        if (trigger.Outputs.Names.Contains(name))
        {
            return null;
        }

        string suggestion = NearestName.SuggestOrList(name, trigger.Outputs.Names, "It has");
        return $"The payload of {trigger} has no member {Wording.Quote(name)}.{suggestion}";
    }

    /// <summary>Returns whether a payload meets all the conditions.</summary>
    public bool Admits(NodeValue payload)
    {
        if (Conditions.Length == 0)
        {
            return true;
        }

        JsonNode? tree = payload.ToJsonNode();
        foreach (JsonPath condition in Conditions)
        {
            if (PayloadMapping.Evaluate(condition, tree).Length == 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes a run's inputs and session from a payload. What the request has <paramref name="given"/> takes precedence.</summary>
    public RunArguments Map(NodeValue payload, RunArguments given)
    {
        if (Inputs.Count == 0 && Session is null)
        {
            return given;
        }

        var tree = new Lazy<JsonNode?>(() => payload.ToJsonNode(), LazyThreadSafetyMode.None);
        NodeValue inputs = ObjectBuilder.OfPresent(Inputs.Count, i => Inputs[i].Name, i => Inputs[i].From.Find(payload, tree));
        foreach (Member input in given.Inputs.Members)
        {
            inputs = inputs.With(input.Name, input.Value);
        }

        return new RunArguments(inputs, given.SessionId ?? FindSessionId(payload, tree));
    }

    private string? FindSessionId(NodeValue payload, Lazy<JsonNode?> tree)
    {
        if (Session?.Find(payload, tree) is not { IsNull: false } session)
        {
            return null;
        }

        return session.Text ?? session.ToJsonString();
    }
}
