using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk.Supervision;

/// <summary>
/// A node of a loaded graph that is used outside any run, as a trigger is while it listens. Its parameters come from its config
/// alone, with the templates filled in from variables. It owns the instances that it creates.
/// </summary>
internal sealed class DetachedNode : IDisposable, IAsyncDisposable
{
    private readonly RunFrame _frame;
    private readonly StepLayout _step;
    private readonly NodeValue?[] _config;
    private readonly Disposables _instances;

    public DetachedNode(Plan plan, GraphNode node, NodeValue variables, string[] secrets)
    {
        _step = plan.Layout.Steps[node.Index];
        _frame = new RunFrame(plan);
        _frame.Scope.Start(new RunOptions { Variables = variables }, null);
        foreach (string secret in secrets)
        {
            _frame.Scope.Secrets.Add(secret);
        }

        _instances = new Disposables(plan.Context.Settings.Logger);
        _config = new NodeValue?[node.Parameters.Count];
        ConfigError = FillInConfig();
    }

    /// <summary>Set if a template names something that is missing. The node cannot be used then.</summary>
    public NodeError? ConfigError { get; }

    private PortList Parameters => _step.Node.Parameters;

    public bool HasSameConfigAs(DetachedNode other) => _config.SequenceEqual(other._config);

    /// <summary>Masks the secrets of the variables and of the config.</summary>
    public string Mask(string text) => _frame.Scope.Secrets.Mask(text);

    /// <summary>Creates and prepares a new instance of the node's class.</summary>
    /// <param name="report">Receives each problem that the node finds in its config.</param>
    public object CreateInstance(Action<string> report)
    {
        GraphSettings settings = _frame.Graph.Settings;
        IServiceProvider services = settings.OwnServicesOf(_step.Descriptor) ?? settings.Services;
        object instance = new NodeActivator(services, _instances, settings.Logger).Create(_step.Descriptor.Definition);
        if (instance is IPreparable preparable)
        {
            NodeValue constants = ObjectBuilder.OfPresent(_config.Length, i => Parameters[i].Name, i => _config[i]);
            preparable.Prepare(new NodePreparation(constants, [], _frame.Graph.Limits, (_, problem) => report(problem)));
        }

        return instance;
    }

    /// <summary>Binds the config to the node's record of parameters. Returns the error if that fails, or else null.</summary>
    public NodeError? Bind<TParameters, TOutputs>(out TParameters parameters)
    {
        Slot absent = _frame.Slots[GraphLayout.AbsentSlot];
        Slot[] slots = [.. _config.Select(value => value is { } present ? Slot.Of(present) : absent)];
        var values = new ParameterSlots(_frame, _step.Index, slots, [.. Enumerable.Range(0, slots.Length)]);
        if (DefinitionOf<TParameters, TOutputs>().TryBind(values, _frame.Checker, out parameters!))
        {
            return null;
        }

        return BindingErrors.Explain(_step.Descriptor, values, _frame.Checker, _frame.Graph.Limits);
    }

    /// <summary>Converts a record of outputs to the object that a run would hold for it.</summary>
    public NodeValue WriteOutputs<TParameters, TOutputs>(TOutputs outputs)
    {
        PortList ports = _step.Node.Outputs;
        var slots = new Slot[ports.Count];
        DefinitionOf<TParameters, TOutputs>().Store(outputs, new OutputSlots(slots, 0, _step));
        return ObjectBuilder.OfPresent(slots.Length, i => ports[i].Name, i => slots[i].Find());
    }

    public void Dispose() => _instances.Dispose();

    public ValueTask DisposeAsync() => _instances.DisposeAsync();

    private NodeDefinition<TParameters, TOutputs> DefinitionOf<TParameters, TOutputs>() =>
        (NodeDefinition<TParameters, TOutputs>)_step.Descriptor.Definition;

    private NodeError? FillInConfig()
    {
        for (int i = 0; i < _config.Length; i++)
        {
            if (_step.Node.TemplateOf(i) is not { } template)
            {
                _config[i] = _step.Node.FallbackOf(i);
                continue;
            }

            _config[i] = new TemplateEvaluator(_frame).Evaluate(template, out Template.Reference? missing);
            if (_config[i] is null)
            {
                return TemplateValues.Missing(Parameters[i].Name, missing!.Written);
            }
        }

        for (int i = 0; i < _config.Length; i++)
        {
            _frame.Scope.Secrets.Add(_config[i] ?? default, Parameters[i].Schema);
        }

        return null;
    }
}
