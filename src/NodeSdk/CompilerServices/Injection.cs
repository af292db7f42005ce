using System.ComponentModel;
using NodeSdk.Nesting;

namespace NodeSdk.CompilerServices;

/// <summary>Provides the members of a parameter record that the runtime fills in: extra parameters and internal parameters.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Injection
{
    /// <summary>Returns the node's extra parameters: those after the first <paramref name="declared"/>, which its type declares.</summary>
    public static ParameterBag Extras(NodeContext context, int declared) => new(context.Handle, declared);

    /// <summary>Returns the value of an internal parameter. The slot is absent if there is no such value.</summary>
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
            default:
                if (run.Graph.Settings.Options.InternalParameters?.GetValueOrDefault(name) is { } provide)
                {
                    slot.Set(provide(context));
                }
                else if (name == InternalParameter.Messages)
                {
                    slot.Set(NodeValue.CreateArray());
                }

                break;
        }

        return slot;
    }
}
