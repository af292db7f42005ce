using NodeSdk.Hosting.Memory;
using NodeSdk.Hosting.Storage;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Variables;

/// <summary>Sets one of this workflow's variables. A value that holds a secret of the run makes it sensitive.</summary>
[NodeProcessor("core:set-variable", NodeCategory.Data)]
internal sealed class SetVariable(WorkflowVariables variables) : IAsyncNode<SetVariable.Parameters, WriteOutputs>
{
    /// <param name="Name">The variable's name.</param>
    /// <param name="Value">The new value, which must fit the variable's type.</param>
    public readonly record struct Parameters([Connectable, Configurable] string Name, [Connectable, Configurable] NodeValue Value);

    public async ValueTask<NodeResult<WriteOutputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        try
        {
            Variable variable = await DatabaseRetry.UntilAvailableAsync(() => SetAsync(p, context), context.CancellationToken);
            variable.AddSecretsTo(context.GetSecrets());
            return new WriteOutputs(variable.Value);
        }
        catch (WorkflowException e) when (e.Fault == WorkflowFault.Invalid)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, e.Message);
        }
    }

    private Task<Variable> SetAsync(Parameters p, NodeContext context)
    {
        string workflowId = ICurrentRun.Of(context).WorkflowId;

        // Null leaves the variable as sensitive as it was.
        bool? isSensitive = context.GetSecrets().OccursIn(p.Value) ? true : null;
        return variables.SetAsync(workflowId, p.Name, p.Value, isSensitive: isSensitive);
    }
}
