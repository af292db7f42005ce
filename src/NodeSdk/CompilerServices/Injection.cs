using System.ComponentModel;
using NodeSdk.Nesting;

namespace NodeSdk.CompilerServices;

/// <summary>Provides the members of a parameter record that are no ports.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Injection
{
    /// <summary>The node's extra parameters, which follow its <paramref name="declared"/> own.</summary>
    public static ParameterBag Extras(NodeContext context, int declared) => new(context.Handle, declared);

    /// <summary>The value of an internal parameter. The slot is absent where there is none.</summary>
    public static Slot Internal(NodeContext context, string name)
    {
        RunState run = context.Handle.Run;
        Iteration? iteration = run.Round?.Iteration;
        run.Checker.LastInjected = name;
        Slot slot = default;
        slot.SetAbsent();
        switch (name)
        {
            case InternalParameter.NodeId:
                slot.Set(context.NodeId);
                break;
            case InternalParameter.ExecutionId:
                slot.Set(context.RunId);
                break;
            case InternalParameter.State:
                slot.Set(context.State.ToNodeValue());
                break;
            case InternalParameter.Data:
                slot.Set(context.Scope.Inputs);
                break;
            case InternalParameter.Iterator when iteration is not null:
                slot.Set(iteration, Round.ToJson);
                break;
            case InternalParameter.CurrentItem when iteration is not null:
                slot.Set(iteration.CurrentItem);
                break;
            case var _ when run.Graph.Settings.Options.InternalParameters?.GetValueOrDefault(name) is { } provide:
                slot.Set(provide(context));
                break;
            case InternalParameter.Messages:
                slot.Set(NodeValue.CreateArray());
                break;
        }

        return slot;
    }
}
