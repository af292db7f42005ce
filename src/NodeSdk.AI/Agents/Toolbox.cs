using NodeSdk.AI.Tools;

namespace NodeSdk.AI.Agents;

/// <summary>
/// Declares an agent's tools to its model, and runs the calls that the model asks for, each as a graph nested in the agent.
/// </summary>
/// <remarks>
/// The methods take the agent's <c>Tools</c> parameter as <c>settings</c>. It lists the same tools in the same order, with their templates
/// filled in for the current run.
/// </remarks>
/// <param name="tools">The tools, in the order of the agent's config.</param>
/// <param name="approval">The graph that asks for the approval of a call. It is null only if there are no tools.</param>
internal sealed class Toolbox(List<PlannedTool> tools, Subgraph? approval)
{
    public const string CallEvent = "ai:tool-call";

    public static readonly Toolbox Empty = new([], approval: null);

    /// <summary>Describes the tools for the model. The result is null if there are none.</summary>
    public IList<AITool>? Declare(IReadOnlyList<Agent.Tool> settings)
    {
        if (tools.Count == 0)
        {
            return null;
        }

        List<AITool> declarations = [];
        foreach ((int index, PlannedTool tool) in tools.Index())
        {
            string description = settings[index].Description ?? tool.Signature.Description;
            declarations.Add(AIFunctionFactory.CreateDeclaration(tool.Name, description, AIJson.ToElement(tool.Signature.InputSchema)));
        }

        return declarations;
    }

    /// <summary>
    /// Runs one call. The result is a pause, a stop, or the object that goes back to the model. If the call is wrong, is refused or fails,
    /// that object describes the error.
    /// </summary>
    public async Task<SubgraphResult> CallAsync(AgentRounds rounds, string callNumber, ToolCall call, IReadOnlyList<Agent.Tool> settings)
    {
        int index = tools.FindIndex(tool => tool.Name == call.Name);
        string key = index < 0 ? callNumber : $"{callNumber}-{call.Name}";
        if (rounds.TryGetOutputs(key, out NodeValue earlierOutputs))
        {
            return await rounds.RecordAsync(key, earlierOutputs);
        }

        SubgraphResult result = index < 0 ? UnknownTool(call.Name) : await RunAsync(rounds, key, call, tools[index], settings[index]);

        // A tool that was cut short has not failed, and must run again when the run continues.
        rounds.Context.CancellationToken.ThrowIfCancellationRequested();
        if (result.Interruption?.Error is { } error)
        {
            result = await rounds.RecordAsync(key, ToolSignature.Failure(error));
        }

        if (result.IsCompleted)
        {
            NodeValue payload = NodeValue.CreateObject(("tool", call.Name), ("arguments", call.Arguments), ("result", result.Outputs));
            rounds.Context.Publish(CallEvent, payload);
        }

        return result;
    }

    private SubgraphResult UnknownTool(string name)
    {
        string suggestion = NearestName.SuggestOrList(name, tools.Select(tool => tool.Name), "There are");
        return new SubgraphResult(new NodeError(NodeErrorCode.NOT_FOUND, $"There is no tool {Wording.Quote(name)}.{suggestion}"));
    }

    private async Task<SubgraphResult> RunAsync(AgentRounds rounds, string key, ToolCall call, PlannedTool tool, Agent.Tool settings)
    {
        NodeValue fixedValues = ToolPlanner.FixedValuesOf(settings.Config, settings.Secrets);
        if (!tool.Signature.TryBind(call.Arguments, fixedValues, out NodeValue inputs, out NodeError? error))
        {
            return new SubgraphResult(error);
        }

        if (settings.Approval)
        {
            SubgraphResult decision = await AskForApprovalAsync(rounds, key, call);
            if (!decision.IsCompleted)
            {
                return decision;
            }

            if (!decision.Outputs.TryGet("approved", out _))
            {
                string message = $"The call was not approved. {decision.Outputs.Find("comment").Text}".TrimEnd();
                return new SubgraphResult(new NodeError(NodeErrorCode.PERMISSION_DENIED, message));
            }
        }

        return await rounds.RunAsync(key, tool.Graph, inputs);
    }

    private Task<SubgraphResult> AskForApprovalAsync(AgentRounds rounds, string key, ToolCall call)
    {
        NodeValue inputs = NodeValue.CreateObject(
            ("message", $"May the agent call {call.Name}?"),
            ("call", NodeValue.CreateObject(("tool", call.Name), ("arguments", call.Arguments)))
        );
        return rounds.RunAsync($"{key}.approval", approval!, inputs);
    }
}
