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
    /// <param name="Secrets">The same, for those that are secret.</param>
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
    /// <param name="Temperature">How freely it chooses its words.</param>
    /// <param name="MaxTokens">The most tokens in each of its answers.</param>
    /// <param name="MaxSteps">How often the model may be asked.</param>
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
    /// <param name="Steps">How often the model was asked.</param>
    /// <param name="Usage">The tokens of all steps.</param>
    public sealed record Outputs(string Text, Optional<NodeValue> Data, int Steps, Usage Usage);

    public void Prepare(NodePreparation preparation) =>
        (_schema, _toolbox) = (AnswerSchema.Prepare(preparation), Toolbox.Prepare(preparation));

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        if (_toolbox is null && p.Tools is [_, ..])
        {
            return new NodeError(
                NodeErrorCode.INVALID_CONFIG,
                "An agent with tools must run as a plan. Use the CompiledGraph property of the graph's class."
            );
        }

        (var rounds, List<ChatMessage> messages, var usage) = (
            new Rounds(context),
            ChatCaller.Begin(p.System, p.Messages, p.Prompt),
            Usage.Of(0, 0)
        );
        var options = new ChatOptions
        {
            ModelId = p.Model,
            Temperature = (float?)p.Temperature,
            MaxOutputTokens = p.MaxTokens,
            ResponseFormat = _schema?.Format,
            Tools = _toolbox?.Declare(p.Tools),
        };
        for (int step = 1; ; step++)
        {
            SubgraphResult asked = await rounds.KeepAsync($"{step}", async () =>
                ModelTurn.Of(await _model.AskAsync(context, messages, options, p.Stream), _schema, context.Limits)
            );
            if (!asked.IsCompleted)
            {
                return asked.Interruption;
            }

            var turn = new ModelTurn(asked.Outputs);
            usage = Usage.Of(usage.InputTokens + turn.Usage.InputTokens, usage.OutputTokens + turn.Usage.OutputTokens);
            if (turn.Calls is [])
            {
                rounds.Forget($"{step}");
                return new Outputs(turn.Message.Text, turn.Data, step, usage);
            }

            if (step == p.MaxSteps)
            {
                return new NodeError(
                    NodeErrorCode.OPERATION_FAILED,
                    $"The agent had no answer after {Wording.Count(step, "step")} (maxSteps).",
                    retryable: false
                );
            }

            SubgraphResult[] results = await Task.WhenAll(
                turn.Calls.Select((call, i) => (_toolbox ?? Toolbox.Empty).CallAsync(rounds, $"{step}.{i + 1}", call, p.Tools ?? []))
            );
            if (
                results.Select(result => result.Interruption).OfType<NodeInterruption>().OrderBy(end => end.IsPause).FirstOrDefault() is
                { } interruption
            )
            {
                return interruption;
            }

            messages.Add(turn.Message);
            messages.Add(
                new ChatMessage(
                    ChatRole.Tool,
                    [
                        .. turn.Calls.Select(
                            (call, i) => new FunctionResultContent(call.Id, context.GetSecrets().Mask(results[i].Outputs).ToJsonString())
                        ),
                    ]
                )
            );
        }
    }
}
