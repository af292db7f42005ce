using System.ComponentModel;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Models;

namespace NodeSdk.CompilerServices;

/// <summary>The base of the class that the generator emits to describe a model owner.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class OwnerDeclaration : Declaration
{
    internal string Id => field ??= NodeValue.ParseTrusted(Metadata)["id"].GetString();

    /// <exception cref="WorkflowException">Getting its rules failed, or they contradict each other.</exception>
    internal Owner Owner => field ??= Owner.Create(NodeValue.ParseTrusted(Metadata), GetRules);

    private protected abstract ModelRules GetRules();
}

/// <inheritdoc/>
/// <typeparam name="T">The owner's class.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class OwnerDeclaration<T> : OwnerDeclaration
    where T : IModelOwner
{
    /// <summary>Creates an instance of the owner's class.</summary>
    public abstract T Create();

    private protected override ModelRules GetRules() => Create().GetRules();
}
