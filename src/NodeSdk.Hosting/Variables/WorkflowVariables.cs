using NodeSdk.Supervision;

namespace NodeSdk.Hosting;

/// <summary>
/// Reads and changes each workflow's variables, and the credentials that all workflows share. A change throws
/// <see cref="WorkflowException"/> if it is refused.
/// </summary>
public sealed class WorkflowVariables
{
    private readonly VariableStore _store;
    private readonly Action<string>? _demand;

    /// <param name="store">Where the variables are kept.</param>
    /// <param name="demand">In an extension's own instance, a check that throws unless the extension has the given permission.</param>
    internal WorkflowVariables(VariableStore store, Action<string>? demand = null)
    {
        _store = store;
        _demand = demand;
    }

    private VariableStore ReadableStore => StoreIfPermitted(ExtensionPermission.VariablesRead);

    private VariableStore WritableStore => StoreIfPermitted(ExtensionPermission.VariablesWrite);

    /// <summary>Returns a variable as it is now, or null if there is none.</summary>
    public Variable? Get(string workflowId, string name) => ReadableStore.Of(CheckId(workflowId)).Find(name);

    /// <summary>Sets a variable. Templates see the change from the next start or resume of a run.</summary>
    /// <param name="workflowId">The workflow, which need not exist yet.</param>
    /// <param name="name">The variable's name.</param>
    /// <param name="value">The new value, which must fit the type.</param>
    /// <param name="type">Its type from now on. The default is the one that it has, or for a new variable that of the value.</param>
    /// <param name="isSensitive">
    /// Whether to encrypt and mask it. By default this stays as it is, and a new variable is not sensitive.
    /// </param>
    public async Task<Variable> SetAsync(
        string workflowId,
        string name,
        NodeValue value,
        VariableType? type = null,
        bool? isSensitive = null
    )
    {
        Variable? stored = await WritableStore.ChangeAsync(CheckId(workflowId), name, Update);
        return stored!;

        Variable Update(Variable? old) => Variable.Create(name, value, type ?? old?.Type, isSensitive ?? old?.IsSensitive ?? false);
    }

    /// <summary>Deletes a variable, if there is one.</summary>
    public Task DeleteAsync(string workflowId, string name) => WritableStore.ChangeAsync(CheckId(workflowId), name, _ => null);

    /// <summary>
    /// Calls <paramref name="onChange"/> whenever one of a workflow's variables changes, until the result is disposed. It passes the name
    /// and the variable, which is null if it was deleted.
    /// </summary>
    public IDisposable Watch(string workflowId, Action<string, Variable?> onChange) => ReadableStore.Watch(CheckId(workflowId), onChange);

    /// <summary>Returns a credential, or null if there is none. From then on, the node's run masks its value.</summary>
    public NodeValue? GetCredential(NodeContext context, string name)
    {
        Variable? credential = ReadableStore.Of(VariableStore.Credentials).Find(name);
        credential?.AddSecretsTo(context.GetSecrets());
        return credential?.Value;
    }

    /// <summary>Stores a credential, encrypted: a string, or an object of them.</summary>
    public Task SetCredentialAsync(string name, NodeValue value) =>
        WritableStore.ChangeAsync(VariableStore.Credentials, name, _ => Variable.Create(name, value, type: null, isSensitive: true));

    /// <summary>Deletes a credential, if there is one.</summary>
    public Task DeleteCredentialAsync(string name) => WritableStore.ChangeAsync(VariableStore.Credentials, name, _ => null);

    private static string CheckId(string workflowId) => Names.Check(workflowId, "A workflow's id");

    private VariableStore StoreIfPermitted(string permission)
    {
        _demand?.Invoke(permission);
        return _store;
    }
}
