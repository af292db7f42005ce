namespace NodeSdk.EntityFrameworkCore;

/// <summary>A workflow with a <c>beforeSave</c> trigger did not complete, so nothing was saved.</summary>
public sealed class EntityRejectedException : DbUpdateException
{
    internal EntityRejectedException(object entity, string type, NodeError error)
        : base($"A workflow rejected saving the {type}: {error.Message}")
    {
        Entity = entity;
        Error = error;
    }

    /// <summary>The entity that the workflow rejected.</summary>
    public object Entity { get; }

    /// <summary>The error of the workflow's run.</summary>
    public NodeError Error { get; }
}
