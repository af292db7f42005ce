using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Variables;

/// <summary>Deletes one of this workflow's variables.</summary>
[NodeProcessor("core:delete-variable", NodeCategory.Data)]
internal sealed class DeleteVariable(VariableStore variables) : IAsyncNode<DeleteVariable.Parameters, None>
{
    /// <param name="Name">The variable's name.</param>
    public readonly record struct Parameters([Connectable, Configurable] string Name);

    public async ValueTask<NodeResult<None>> ProcessAsync(Parameters p, NodeContext context)
    {
        await DatabaseRetry.UntilAvailableAsync(
            () => variables.ChangeAsync(ICurrentRun.Of(context).WorkflowId, p.Name, _ => null),
            context.CancellationToken
        );
        return None.Value;
    }
}
