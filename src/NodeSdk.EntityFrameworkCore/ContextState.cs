using System.Runtime.CompilerServices;

namespace NodeSdk.EntityFrameworkCore;

/// <summary>The state that the interceptors keep for one context. They cannot hold it themselves, since all contexts share them.</summary>
internal sealed class ContextState
{
    private static readonly ConditionalWeakTable<DbContext, ContextState> States = [];

    private readonly HashSet<Suspension> _suspensions = [];

    public bool IsSuspended => _suspensions.Count > 0;

    /// <summary>The changes of the save that is in progress, or null between saves.</summary>
    public List<EntityChange>? CurrentSave { get; set; }

    public static ContextState Of(DbContext context) => States.GetOrCreateValue(context);

    public void OnSaveFailed(object? sender, EventArgs e) => CurrentSave = null;

    /// <summary>Suspends the triggers until the result is disposed. Suspensions may overlap.</summary>
    public IDisposable Suspend()
    {
        var suspension = new Suspension(this);
        _suspensions.Add(suspension);
        return suspension;
    }

    /// <summary>One suspension, which ends when it is first disposed.</summary>
    private sealed class Suspension(ContextState state) : IDisposable
    {
        public void Dispose() => state._suspensions.Remove(this);
    }
}
