using NodeSdk.Hosting.Memory;
using NodeSdk.Hosting.Storage;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Variables;

/// <summary>Reads one of this workflow's variables as it is now. A template gives it as it was when the run started or resumed.</summary>
[NodeProcessor("core:get-variable", NodeCategory.Data)]
internal sealed class GetVariable(WorkflowVariables variables) : INode<GetVariable.Parameters, Recalled>
{
    /// <param name="Name">The variable's name.</param>
    /// <param name="Default">What to give if there is no such variable.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string Name,
        [Connectable, Configurable] NodeValue Default = default
    );

    public NodeResult<Recalled> Process(Parameters p, NodeContext context) =>
        WorkflowVariables.Reveal(variables.Get(ICurrentRun.Of(context).WorkflowId, p.Name), context) is { } found
            ? new Recalled(found.Value, true)
            : new Recalled(p.Default, false);
}

/// <summary>Sets one of this workflow's variables. A value that holds a secret of the run makes it sensitive.</summary>
[NodeProcessor("core:set-variable", NodeCategory.Data)]
internal sealed class SetVariable(WorkflowVariables variables) : IAsyncNode<SetVariable.Parameters, Stored>
{
    /// <param name="Name">The variable's name.</param>
    /// <param name="Value">A value of its type.</param>
    public readonly record struct Parameters([Connectable, Configurable] string Name, [Connectable, Configurable] NodeValue Value);

    public async ValueTask<NodeResult<Stored>> ProcessAsync(Parameters p, NodeContext context)
    {
        try
        {
            Variable set = await DatabaseRetry.UntilAvailableAsync(
                () =>
                    variables.SetAsync(
                        ICurrentRun.Of(context).WorkflowId,
                        p.Name,
                        p.Value,
                        isSensitive: context.GetSecrets().IsIn(p.Value) ? true : null
                    ),
                context.CancellationToken
            );
            return new Stored(WorkflowVariables.Reveal(set, context)!.Value);
        }
        catch (WorkflowException e) when (e.Fault == WorkflowFault.Invalid)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, e.Message);
        }
    }
}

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

/// <summary>Gives a named credential of the host, which is masked wherever it goes.</summary>
[NodeProcessor("core:credential", NodeCategory.Integrations, "secret")]
internal sealed class Credential(WorkflowVariables variables) : INode<Credential.Parameters, Credential.Outputs>
{
    /// <param name="Name">The credential's name. It is fixed, so that no caller can choose another.</param>
    public readonly record struct Parameters([Configurable, Literal] string Name);

    /// <param name="Value">The credential.</param>
    public readonly record struct Outputs([Secret] NodeValue Value);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        variables.GetCredential(context, p.Name) is { } value
            ? new Outputs(value)
            : new NodeError(
                NodeErrorCode.NOT_FOUND,
                $"The host has no credential {Wording.Quote(p.Name)}. Store it with PUT /api/credentials/{{name}}."
            );
}
