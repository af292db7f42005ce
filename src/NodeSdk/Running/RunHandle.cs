using System.Diagnostics.CodeAnalysis;
using NodeSdk.CompilerServices;

namespace NodeSdk.Running;

/// <summary>
/// A reference to one node's part of a run, which expires when that run ends. Runs reuse their state, so a handle remembers the
/// generation that it was made in and throws in any other pass.
/// </summary>
internal readonly struct RunHandle(RunState run, int node, int generation)
{
    private readonly RunState? _run = run;

    public int Node => node;

    public int Generation => generation;

    /// <summary>Whether this is the default handle, which belongs to no run.</summary>
    public bool IsNone => _run is null;

    /// <summary>The state of the run.</summary>
    /// <exception cref="InvalidOperationException">The run is over.</exception>
    public RunState Run
    {
        get
        {
            if (_run is null || (_run.Generation != generation && !_run.IsOfThisPass(generation)))
            {
                ThrowExpired(IsNone);
            }

            return _run;
        }
    }

    /// <summary>
    /// Returns a value that was just read from the run, or throws if the run has ended, since the next run may have overwritten it.
    /// </summary>
    public T Validate<T>(T value)
    {
        Volatile.ReadBarrier();

        // Reading Run throws if the handle has expired.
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
