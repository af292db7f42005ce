using System.Diagnostics.CodeAnalysis;
using NodeSdk.CompilerServices;

namespace NodeSdk.Running;

/// <summary>
/// Access to one node's part of one run. Runs reuse their state, so a loan remembers which run it was made in, and
/// refuses to work in any other.
/// </summary>
internal readonly struct RunHandle(RunState run, int node, int generation)
{
    private readonly RunState? _run = run;

    public int Node => node;

    public bool IsNone => _run is null;

    /// <exception cref="InvalidOperationException">The run is over.</exception>
    public RunState Run
    {
        get
        {
            if (_run is null || _run.Generation != generation)
            {
                ThrowExpired(IsNone);
            }

            return _run;
        }
    }

    /// <summary>Returns what was read from the run, provided that the next run has not begun to overwrite it meanwhile.</summary>
    public T Validate<T>(T value)
    {
        Volatile.ReadBarrier();
        _ = Run;
        return value;
    }

    [DoesNotReturn]
    private static void ThrowExpired(bool isNone) =>
        throw new InvalidOperationException(
            isNone
                ? "This NodeContext belongs to no run. To call a node in a test, use the NodeSdk.Testing package."
                : "This context or bag was borrowed from a run that is over. Use ParameterBag.Copy() to keep its values."
        );
}
