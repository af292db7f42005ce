using NodeSdk.Supervision;

namespace NodeSdk.Hosting;

/// <summary>The variables of each workflow, and the credentials that all may name. A change throws <see cref="WorkflowException"/> if it is refused.</summary>
public sealed class WorkflowVariables
{
    private readonly VariableStore _store;
    private readonly Action<string>? _demand;

    /// <param name="store">The variables.</param>
    /// <param name="demand">For an extension: throws unless that has a permission.</param>
    internal WorkflowVariables(VariableStore store, Action<string>? demand = null) => (_store, _demand) = (store, demand);

    private VariableStore ToRead => Allowed(ExtensionPermission.VariablesRead);

    private VariableStore ToWrite => Allowed(ExtensionPermission.VariablesWrite);

    /// <summary>A variable as it is now, or null.</summary>
    public Variable? Get(string workflowId, string name) => ToRead.Of(Owner(workflowId)).Find(name);

    /// <summary>Sets a variable. Templates see the change from the next start or resume of a run.</summary>
    /// <param name="workflowId">The workflow, which need not exist yet.</param>
    /// <param name="name">The variable's name.</param>
    /// <param name="value">A value of its type.</param>
    /// <param name="type">Its type from now on. The default is the one that it has, or for a new variable that of the value.</param>
    /// <param name="isSensitive">Whether to encrypt and mask it. The default is as it is, or for a new variable false.</param>
    public async Task<Variable> SetAsync(
        string workflowId,
        string name,
        NodeValue value,
        VariableType? type = null,
        bool? isSensitive = null
    ) =>
        (
            await ToWrite.ChangeAsync(Owner(workflowId), name, old =>
                Variable.Create(name, value, type ?? old?.Type, isSensitive ?? old?.IsSensitive ?? false)
            )
        )!;

    /// <summary>Deletes a variable, if there is one.</summary>
    public Task DeleteAsync(string workflowId, string name) => ToWrite.ChangeAsync(Owner(workflowId), name, _ => null);

    /// <summary>Calls <paramref name="onChange"/> with the name and the new state, or null, of each variable of a workflow that changes, until the result is disposed.</summary>
    public IDisposable Watch(string workflowId, Action<string, Variable?> onChange) => ToRead.Watch(Owner(workflowId), onChange);

    /// <summary>A credential, or null. From now on the node's run masks it.</summary>
    public NodeValue? GetCredential(NodeContext context, string name) =>
        Reveal(ToRead.Of(VariableStore.Credentials).Find(name), context)?.Value ?? default(NodeValue?);

    /// <summary>Stores a credential, encrypted: a string, or an object of them.</summary>
    public Task SetCredentialAsync(string name, NodeValue value) =>
        ToWrite.ChangeAsync(VariableStore.Credentials, name, _ => Variable.Create(name, value, null, isSensitive: true));

    /// <summary>Deletes a credential, if there is one.</summary>
    public Task DeleteCredentialAsync(string name) => ToWrite.ChangeAsync(VariableStore.Credentials, name, _ => null);

    internal static Variable? Reveal(Variable? variable, NodeContext context)
    {
        variable?.AddSecretsTo(context.GetSecrets());
        return variable;
    }

    private static string Owner(string workflowId) => Names.Check(workflowId, "A workflow's id");

    private VariableStore Allowed(string permission)
    {
        _demand?.Invoke(permission);
        return _store;
    }
}
