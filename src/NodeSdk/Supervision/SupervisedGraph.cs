using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk.Supervision;

/// <summary>A loaded graph as a host uses it. Every run starts from a snapshot, so starting and resuming are the same operation.</summary>
internal sealed class SupervisedGraph(CompiledGraph graph) : IDisposable, IAsyncDisposable
{
    private static readonly NodeValue NoState = NodeValue.CreateObject();

    public string Id => graph.Id;

    /// <summary>The graph's inputs, nodes and outputs.</summary>
    public CheckedGraph Definition => graph.Plan.Graph;

    /// <inheritdoc cref="CompiledGraph.Warnings"/>
    public IReadOnlyList<GraphDiagnostic> Warnings => graph.Warnings;

    /// <inheritdoc cref="CompiledGraph.NodeTypes"/>
    public IEnumerable<NodeDescriptor> NodeTypes => graph.NodeTypes;

    /// <inheritdoc cref="CompiledGraph.HasDisposables"/>
    public bool HasDisposables => graph.HasDisposables;

    public void Dispose() => graph.Dispose();

    public ValueTask DisposeAsync() => graph.DisposeAsync();

    public NodeDescriptor DescriptorOf(GraphNode node) => graph.Plan.Layout.Steps[node.Index].Descriptor;

    /// <summary>Prepares a node for use outside any run.</summary>
    public DetachedNode Detach(GraphNode node, NodeValue variables, string[] secrets) => new(graph.Plan, node, variables, secrets);

    /// <summary>Makes the snapshot that a new run starts from.</summary>
    /// <param name="runId">The run's id.</param>
    /// <param name="inputs">An object with a member for each input.</param>
    /// <param name="payload">What started the run.</param>
    /// <param name="triggers">The graph's trigger nodes. None of them is called.</param>
    /// <param name="firedId">
    /// The id of the trigger that counts as completed, with the payload as its outputs. The others are skipped.
    /// </param>
    /// <param name="secrets">Text to mask from the start.</param>
    public RunSnapshot CreateSnapshot(
        string runId,
        NodeValue inputs,
        NodeValue payload,
        GraphNode[] triggers,
        string? firedId,
        string[] secrets
    )
    {
        var journal = new Member[triggers.Length];
        for (int i = 0; i < triggers.Length; i++)
        {
            string id = triggers[i].Id;
            journal[i] = new Member(JournalEntry.Escape(id), id == firedId ? JournalEntry.Completed(payload) : JournalEntry.Skipped);
        }

        return new RunSnapshot
        {
            GraphId = graph.Id,
            Structure = graph.Plan.Structure,
            RunId = runId,
            Inputs = inputs,
            Trigger = payload,
            State = NoState,
            Journal = NodeValue.FromMembers(journal),
            Secrets = secrets,
        };
    }

    /// <summary>Checks the inputs of a new run as the run itself would, and finds its first secrets. No node is called.</summary>
    public StartCheck CheckStart(RunSnapshot start, GraphNode[] triggers, string[] variableSecrets)
    {
        var frame = new RunFrame(graph.Plan);
        frame.Scope.Start(null, start);
        foreach (Member input in start.Inputs.Members)
        {
            frame.Inputs.Set(input.Name, input.Value);
        }

        foreach (string secret in variableSecrets)
        {
            frame.Scope.Secrets.Add(secret);
        }

        NodeError? refusal = frame.Inputs.CopyTo(frame.Slots.AsSpan(GraphLayout.FirstInputSlot), isNested: false);
        if (refusal is not null)
        {
            return new StartCheck(refusal, frame.Scope.Secrets);
        }

        var steps = new StepRunner(frame);
        steps.CollectSecrets(frame.Plan.Layout.SecretsAtStart);
        foreach (GraphNode trigger in triggers)
        {
            steps.TryRestore(trigger.Index);
        }

        return new StartCheck(null, frame.Scope.Secrets);
    }

    /// <summary>Runs from a snapshot until the run ends or pauses.</summary>
    public Task<RunResult> RunAsync(RunSnapshot from, RunSupervisor supervisor, CancellationToken cancellationToken) =>
        graph.ResumeAsync(from, new RunOptions { Supervisor = supervisor }, null, cancellationToken);

    /// <summary>
    /// Runs one node, and stops before the next. Nodes that are restored or skipped, or that pause, do not count as the step.
    /// </summary>
    public async Task<RunProgress> StepAsync(RunSnapshot from, RunSupervisor supervisor, CancellationToken cancellationToken)
    {
        GraphStepper stepper = graph.ResumeStepping(from, new RunOptions { Supervisor = supervisor });
        bool hasStepped = false;
        string? next;
        using (cancellationToken.Register(stepper.Cancel))
        {
            next = stepper.NextNodeId;
            while (next is not null && !cancellationToken.IsCancellationRequested)
            {
                bool isRestored = JournalEntry.IsSettled(from.Journal, JournalEntry.Escape(next));
                if (hasStepped && !isRestored)
                {
                    break;
                }

                WorkflowEvent? ended = await stepper.StepAsync().ConfigureAwait(false);
                hasStepped |= !isRestored && ended is { Name: EventNames.NodeExecuted or EventNames.NodeFailed };
                next = stepper.NextNodeId;
            }
        }

        await stepper.DisposeAsync().ConfigureAwait(false);
        if (next is null || cancellationToken.IsCancellationRequested)
        {
            return new RunProgress(stepper.Result!, null);
        }

        NodeValue question = NodeValue.CreateObject(("message", $"The next step is {Wording.Quote(next)}."), ("step", true));
        return new RunProgress(stepper.Result!, new PendingPause(JournalEntry.Escape(next), question, null));
    }
}
