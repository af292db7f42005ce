using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Runs;
using NodeSdk.Hosting.Workflows;
using NodeSdk.Running;

namespace NodeSdk.Hosting.Triggers;

/// <summary>A trigger node of one revision, with the templates in its config filled in.</summary>
internal sealed class TriggerSetup
{
    private readonly IServiceProvider _services;
    private readonly RunFrame _frame;
    private readonly NodeValue?[] _config;

    /// <exception cref="WorkflowException">A template names something that is missing.</exception>
    public TriggerSetup(
        StoredWorkflow workflow,
        Deployment deployment,
        TriggerRules rules,
        VariableSet variables,
        IServiceProvider services
    )
    {
        (Workflow, Deployment, Rules, _services, _frame) = (workflow, deployment, rules, services, new RunFrame(deployment.Graph.Plan));
        _frame.Scope.Start(new RunOptions { Variables = variables.Values }, null);
        Array.ForEach(variables.Secrets, _frame.Scope.Secrets.Add);
        _config =
        [
            .. Enumerable
                .Range(0, Node.Parameters.Count)
                .Select(i =>
                    Node.TemplateOf(i) is not { } template
                        ? Node.FallbackOf(i)
                        : new TemplateEvaluator(_frame).Evaluate(template, out Template.Reference? missing)
                            ?? throw Refuse(TemplateValues.Missing(Node.Parameters[i].Name, missing!.Written).Message)
                ),
        ];
        for (int i = 0; i < _config.Length; i++)
        {
            _frame.Scope.Secrets.Add(_config[i] ?? default, Node.Parameters[i].Schema);
        }
    }

    public StoredWorkflow Workflow { get; }

    public Deployment Deployment { get; }

    public TriggerRules Rules { get; }

    private GraphNode Node => Rules.Step.Node;

    private RunStarter Starter => field ??= _services.GetRequiredService<RunStarter>();

    public bool IsSameAs(TriggerSetup other) =>
        Rules == other.Rules && Workflow.Revision == other.Workflow.Revision && _config.SequenceEqual(other._config);

    /// <summary>Makes an instance of the node for listening. Those of the plan are never called.</summary>
    public Trigger CreateTrigger()
    {
        try
        {
            var node = (ITrigger)
                Rules.Step.Descriptor.Definition.CreateNode(
                    _frame.Graph.Settings.OwnServicesOf(Rules.Step.Descriptor) ?? _frame.Graph.Settings.Services
                );
            (node as IPreparable)?.Prepare(
                new NodePreparation(
                    ObjectBuilder.OfPresent(_config.Length, i => Node.Parameters[i].Name, i => _config[i]),
                    [],
                    _frame.Graph.Limits,
                    (_, problem) => throw Refuse(problem)
                )
            );
            return node.Bind(this);
        }
        catch (Exception e) when (e is not WorkflowException)
        {
            throw Refuse(e.Message);
        }
    }

    public TParameters Bind<TParameters, TPayload>(NodeDefinition<TParameters, TPayload> definition)
    {
        Slot[] slots =
        [
            .. _config.Select(value => value is { } present ? Slot.Of(present) : _frame.Slots[Planning.GraphLayout.AbsentSlot]),
        ];
        var bag = new ParameterSlots(_frame, Node.Index, slots, [.. Enumerable.Range(0, slots.Length)]);
        return definition.TryBind(bag, _frame.Checker, out TParameters? parameters)
            ? parameters
            : throw Refuse(BindingErrors.Explain(Rules.Step.Descriptor, bag, _frame.Checker, _frame.Graph.Limits).Message);
    }

    public async Task<WorkflowRun?> FireAsync(NodeValue payload, RunRequest request, CancellationToken cancellationToken) =>
        Rules.Admits(payload) ? await Starter.StartAsync(Workflow, Deployment, Rules, payload, request, cancellationToken) : null;

    public string Mask(string text) => _frame.Scope.Secrets.Mask(text);

    private WorkflowException Refuse(string problem) => new(WorkflowFault.Invalid, Mask($"The trigger {Node} cannot start. {problem}"));
}
