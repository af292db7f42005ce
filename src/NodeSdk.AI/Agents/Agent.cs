using System.ComponentModel.DataAnnotations;
using NodeSdk.AI.Conversations;
using NodeSdk.AI.Models;
using NodeSdk.Hosting;
using NodeSdk.Supervision;

namespace NodeSdk.AI.Agents;

/// <summary>Lets a language model call tools, step after step, until it has an answer.</summary>
[NodeProcessor(TypeId, NodeCategory.AI, "llm", "tools")]
internal sealed class Agent(IChatClient? client = null, AIProviderSettings? settings = null)
    : IAsyncNode<Agent.Parameters, Agent.Outputs>,
        IPreparable
{
    public const string TypeId = "core:agent";

    private readonly ChatCaller _model = new(client, settings);
    private AnswerSchema? _schema;
    private Toolbox? _toolbox;

    /// <summary>A tool: a node type or a graph.</summary>
    /// <param name="Node">The id of a node type.</param>
    /// <param name="Graph">The id of a graph.</param>
    /// <param name="Name">What the model calls it. The default is made from the id.</param>
    /// <param name="Description">What the model is told that it does. The default is its own description.</param>
    /// <param name="Config">Parameters or inputs that are fixed, which the model neither sees nor can change.</param>
    /// <param name="Secrets">Fixed parameters or inputs that are secret.</param>
    /// <param name="Approval">Whether each call pauses the run until someone approves it.</param>
    public sealed record Tool(
        string? Node = null,
        string? Graph = null,
        string? Name = null,
        string? Description = null,
        NodeValue Config = default,
        [Secret] NodeValue Secrets = default,
        bool Approval = false
    );

    /// <param name="Prompt">The task.</param>
    /// <param name="Tools">The tools.</param>
    /// <param name="System">The system message.</param>
    /// <param name="Messages">The conversation so far.</param>
    /// <param name="Model">The model's name. The default is the host's.</param>
    /// <param name="Temperature">How freely the model chooses its words.</param>
    /// <param name="MaxTokens">The maximum number of tokens in each of the model's answers.</param>
    /// <param name="MaxSteps">How many times the model may be asked.</param>
    /// <param name="Schema">A JSON Schema that the final answer must fit.</param>
    /// <param name="Stream">Whether its text is published as ai:text events while it arrives.</param>
    public sealed record Parameters(
        [Connectable, Configurable, EditorHint(Multiline = true)] string Prompt,
        [Configurable] IReadOnlyList<Tool>? Tools = null,
        [Connectable, Configurable, EditorHint(Multiline = true)] string? System = null,
        [Connectable] IReadOnlyList<Message>? Messages = null,
        [Connectable, Configurable] string? Model = null,
        [Connectable, Configurable, Range(0.0, 2.0)] double? Temperature = null,
        [Connectable, Configurable, Range(1, int.MaxValue)] int? MaxTokens = null,
        [Configurable, Range(1, 1000)] int MaxSteps = 10,
        [Configurable, Literal] NodeValue Schema = default,
        [Configurable] bool Stream = true
    );

    /// <param name="Text">The final answer.</param>
    /// <param name="Data">That answer as a value, if there is a schema.</param>
    /// <param name="Steps">How many times the model was asked.</param>
    /// <param name="Usage">The tokens of all steps.</param>
    public sealed record Outputs(string Text, Optional<NodeValue> Data, int Steps, Usage Usage);

    public void Prepare(NodePreparation preparation)
    {
        _schema = AnswerSchema.Prepare(preparation);
        _toolbox = ToolPlanner.Prepare(preparation);
    }

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        IReadOnlyList<Tool> tools = p.Tools ?? [];
        if (_toolbox is null && tools.Count > 0)
        {
            return new NodeError(
                NodeErrorCode.INVALID_CONFIG,
                "An agent with tools must run as a loaded graph. Use the CompiledGraph property of the graph's class."
            );
        }

        var rounds = new AgentRounds(context);
        List<ChatMessage> messages = ChatCaller.CreateMessages(p.System, p.Messages, p.Prompt);
        var usage = Usage.Of(0, 0);
        var options = new ChatOptions
        {
            ModelId = p.Model,
            Temperature = (float?)p.Temperature,
            MaxOutputTokens = p.MaxTokens,
            ResponseFormat = _schema?.Format,
            Tools = _toolbox?.Declare(tools),
        };
        for (int step = 1; ; step++)
        {
            string key = $"{step}";
            SubgraphResult response = await rounds.RunAsync(key, () => AskModelAsync(context, messages, options, p.Stream));
            if (!response.IsCompleted)
            {
                return response.Interruption;
            }

            var turn = new ModelTurn(response.Outputs);
            usage = usage.Plus(turn.Usage);
            if (turn.Calls is [])
            {
                // If a node around the agent is retried, it needs a new final answer, and not the one that it failed on.
                rounds.Forget(key);
                return new Outputs(turn.Message.Text, turn.Data, step, usage);
            }

            if (step == p.MaxSteps)
            {
                string message = $"The agent had no answer after {Wording.Count(step, "step")} (maxSteps).";
                return new NodeError(NodeErrorCode.OPERATION_FAILED, message, retryable: false);
            }

            SubgraphResult[] results = await CallToolsAsync(rounds, step, turn.Calls, tools);
            if (FindInterruption(results) is { } interruption)
            {
                return interruption;
            }

            messages.Add(turn.Message);
            messages.Add(CreateResultMessage(turn.Calls, results, context));
        }
    }

    private async Task<NodeValue> AskModelAsync(NodeContext context, List<ChatMessage> messages, ChatOptions options, bool streams)
    {
        ChatResponse response = await _model.AskAsync(context, messages, options, streams);
        return ModelTurn.Write(response, _schema, context.Limits);
    }

    /// <summary>Runs all calls of one step at the same time.</summary>
    private Task<SubgraphResult[]> CallToolsAsync(AgentRounds rounds, int step, ToolCall[] calls, IReadOnlyList<Tool> tools)
    {
        Toolbox toolbox = _toolbox ?? Toolbox.Empty;
        return Task.WhenAll(calls.Select((call, index) => toolbox.CallAsync(rounds, $"{step}.{index + 1}", call, tools)));
    }

    /// <summary>Finds what keeps the agent from going on after its calls. A stop or a failure takes precedence over a pause.</summary>
    private static NodeInterruption? FindInterruption(SubgraphResult[] results)
    {
        NodeInterruption[] interruptions = [.. results.Select(result => result.Interruption).OfType<NodeInterruption>()];
        return Array.Find(interruptions, interruption => !interruption.IsPause) ?? interruptions.FirstOrDefault();
    }

    /// <summary>Creates the message that gives the model the results of its calls, with secrets masked.</summary>
    private static ChatMessage CreateResultMessage(ToolCall[] calls, SubgraphResult[] results, NodeContext context)
    {
        List<AIContent> contents = [];
        foreach ((ToolCall call, SubgraphResult result) in calls.Zip(results))
        {
            contents.Add(new FunctionResultContent(call.Id, context.GetSecrets().Mask(result.Outputs).ToJsonString()));
        }

        return new ChatMessage(ChatRole.Tool, contents);
    }
}
