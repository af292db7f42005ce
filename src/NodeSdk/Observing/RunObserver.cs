using System.Diagnostics;
using Microsoft.Extensions.Logging;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Running;

namespace NodeSdk.Observing;

/// <summary>
/// Reports one pass through a loaded graph to events, hooks, spans, metrics and the log. A pass that nothing watches has no observer.
/// </summary>
internal sealed class RunObserver
{
    private readonly RunFrame _frame;
    private readonly GraphSettings _settings;
    private readonly GraphStepper? _stepper;
    private readonly RunScope _scope;
    private readonly long _startedAt;
    private readonly (long StartedAt, Activity? Span)?[] _calls;

    /// <summary>The span that nodes' spans belong to: the run's, or that of the node that this graph is nested in.</summary>
    private readonly Activity? _parent;
    private readonly Activity? _runSpan;

    public RunObserver(RunFrame frame, GraphStepper? stepper)
    {
        _frame = frame;
        _settings = frame.Graph.Settings;
        _stepper = stepper;
        _scope = frame.RetainScope(frame.CreateHandle(RunState.GraphOutputs));
        _startedAt = _settings.TimeProvider.GetTimestamp();
        _calls = new (long, Activity?)?[frame.Plan.Steps.Length];
        if (frame.Round is null)
        {
            _runSpan = Telemetry
                .Source.StartActivity($"run {GraphId}")
                ?.SetTag("nodesdk.graph.id", GraphId)
                .SetTag("nodesdk.run.id", _scope.Id);
            Emit(null, EventNames.WorkflowStarted, () => _scope.Inputs);
        }

        _parent = Activity.Current;
    }

    private string GraphId => _frame.Graph.GraphId;

    /// <summary>
    /// Calls the hook, publishes the event and starts the span of a node that is about to be called. Returns false if the hook cancels
    /// the node.
    /// </summary>
    public bool NodeStarting(RunFrame frame, StepLayout step)
    {
        if (_settings.Options.Hooks?.BeforeNode is { } hook)
        {
            var call = new NodeCall(frame, step);
            hook(call);
            if (call.IsCancelled)
            {
                return false;
            }
        }

        Emit(step.Index, EventNames.NodeStarted, () => frame.CopyValues(frame.CreateHandle(step.Index), 0));
        Activity? span = Telemetry
            .Source.StartActivity(step.TypeId)
            ?.SetTag("nodesdk.node.path", frame.PathOf(step.Index))
            .SetTag("nodesdk.node.attempt", frame.Calls.AttemptOf(step.Index));
        _calls[step.Index] = (_settings.TimeProvider.GetTimestamp(), span);
        return true;
    }

    /// <summary>
    /// Makes the parent span current again. A node's span stays current in the work that the node began, but must not be in the next
    /// node.
    /// </summary>
    public void CallReturned() => Activity.Current = _parent;

    public void NodeExecuted(RunFrame frame, StepLayout step) =>
        End(step.Index, EventNames.NodeExecuted, () => step.GetOutputs(frame.Slots), null);

    public void NodeEnded(int node, string name, NodeValue data = default, NodeError? error = null) => End(node, name, () => data, error);

    /// <summary>
    /// Lets the hook replace an error. Returns null if the hook suppresses it, and the node's outputs are then in their slots.
    /// </summary>
    public NodeError? ApplyErrorHook(RunFrame frame, StepLayout step, NodeError error)
    {
        var failure = new NodeFailure(new NodeContext(frame.CreateHandle(step.Index)), step.Descriptor, error);
        try
        {
            _settings.Options.Hooks?.OnError?.Invoke(failure);
        }
        catch (Exception e)
        {
            var hookError = new NodeError(NodeErrorCode.INTERNAL_ERROR, $"The hook for the error {error.Code} threw: {e.Message}")
            {
                Exception = e,
            };
            return CallErrors.ForNode(frame, step.Index, hookError);
        }

        if (failure.Outputs is { } outputs)
        {
            step.SetOutputs(frame.Slots, outputs);
            return null;
        }

        return CallErrors.ForNode(frame, step.Index, failure.Error);
    }

    public void Publish(int node, string name, NodeValue data) => Emit(node, name, () => data);

    public void Report(int node, string name, double value)
    {
        _calls[node]?.Span?.SetTag($"nodesdk.figure.{name}", value);
        Telemetry.Figures.Record(value, new("nodesdk.node.type", _frame.Graph.Nodes[node].TypeId), new("nodesdk.figure.name", name));
        Emit(node, EventNames.NodeReported, () => NodeValue.CreateObject(("name", name), ("value", value)));
    }

    public void RunEnded(RunStatus status, NodeError? error)
    {
        if (_frame.Round is not null)
        {
            return;
        }

        TimeSpan duration = _settings.TimeProvider.GetElapsedTime(_startedAt);
        string name = RunResult.NameOf(status);
        StopSpan(_runSpan, name, error);
        Telemetry.RunDuration.Record(duration.TotalSeconds, new("nodesdk.graph.id", GraphId), new("nodesdk.status", name));
        Emit(null, "workflow:" + name, () => _frame.CopyValues(_frame.CreateHandle(RunState.GraphOutputs), 0), duration, error);
        try
        {
            _settings.Options.Hooks?.OnCompleted?.Invoke(RunResult.Of(_frame));
        }
        catch (Exception e)
        {
            RunLog.ListenerFailed(_settings.Logger, GraphId, nameof(GraphHooks.OnCompleted), e);
        }
    }

    private static void StopSpan(Activity? span, string status, NodeError? error)
    {
        span?.SetTag("nodesdk.status", status)
            .SetTag("error.type", error?.Code)
            .SetStatus(error is null ? ActivityStatusCode.Unset : ActivityStatusCode.Error, error?.Message);
        span?.Stop();
    }

    /// <summary>Stops the span of a node's call, records its duration, and emits its last event.</summary>
    private void End(int node, string name, Func<NodeValue> getData, NodeError? error)
    {
        TimeSpan duration = default;
        if (_calls[node] is (long startedAt, var span))
        {
            duration = _settings.TimeProvider.GetElapsedTime(startedAt);
            _calls[node] = null;
            string status = name["node:".Length..];
            StopSpan(span, status, error);
            Activity.Current = _parent;
            Telemetry.NodeDuration.Record(
                duration.TotalSeconds,
                new("nodesdk.node.type", _frame.Graph.Nodes[node].TypeId),
                new("nodesdk.status", status)
            );
        }

        Emit(node, name, getData, duration, error);
    }

    /// <summary>
    /// Logs an event, and hands it to the stepper, the supervisor and subscribers. Its data is built only if one of those wants it.
    /// </summary>
    private void Emit(int? index, string name, Func<NodeValue> getData, TimeSpan duration = default, NodeError? error = null)
    {
        string? path = index is null ? null : _frame.PathOf(index.Value);
        if (_settings.Logger.IsEnabled(LogLevel.Debug))
        {
            string errorText = error is null ? "" : $"{error.Code}: {error.Message}";
            RunLog.RunEvent(_settings.Logger, _scope.Id, GraphId, name, path ?? "", duration.TotalMilliseconds, errorText);
        }

        if (_stepper is null && _scope.Supervisor is not { IsObserved: true } && _settings.Options.Events?.Wants(name) != true)
        {
            return;
        }

        NodeIdentity? node = index is null ? null : _frame.Graph.Nodes[index.Value];
        var workflowEvent = new WorkflowEvent(name, GraphId, _scope.Id)
        {
            Time = _settings.TimeProvider.GetUtcNow(),
            NodeId = node?.Id,
            NodePath = path,
            NodeType = node?.TypeId,
            Attempt = index is null ? 0 : _frame.Calls.AttemptOf(index.Value),
            Duration = duration,
            Error = error is not null && _scope.Secrets.OccursIn(error.Exception?.ToString()) ? error with { Exception = null } : error,
            Data = MaskedData(name, getData),
        };
        if (node is not null)
        {
            _stepper?.LastEvent = workflowEvent;
        }

        _scope.Supervisor?.Observe(workflowEvent);
        _settings.Options.Events?.Publish(workflowEvent, e => RunLog.ListenerFailed(_settings.Logger, GraphId, name, e));
    }

    /// <summary>
    /// Returns an event's data with secrets masked. A value that JSON cannot hold is logged and left out, so that watching a run never
    /// fails it.
    /// </summary>
    private NodeValue MaskedData(string name, Func<NodeValue> getData)
    {
        try
        {
            return _scope.Secrets.Mask(getData().ToPlain());
        }
        catch (Exception e)
        {
            RunLog.ListenerFailed(_settings.Logger, GraphId, name, e);
            return default;
        }
    }
}
