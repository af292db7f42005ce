using System.ComponentModel;
using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.CompilerServices;

/// <summary>Lets values of one C# type travel inside a <see cref="NodeValue"/>. It says how to write one, and how to copy one.</summary>
/// <param name="kind">The JSON type of every value, or null if only writing one tells.</param>
/// <param name="write">Writes the top level of a value that is not null.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TypeCodec<T>(NodeValueKind? kind, Func<T, NodeValue> write)
{
    /// <summary>Copies a value and all that is mutable within it. It is null for an immutable type.</summary>
    public Func<T, Copier, T>? Copy { internal get; init; }

    /// <summary>The type with the names of its tuples' elements, if it has any. At run time, nothing else tells such types apart.</summary>
    public string? TupleNames { internal get; init; }

    /// <summary>When a snapshot records the class of a value.</summary>
    public ClassRecording RecordsClass { internal get; init; }

    /// <summary>Tells whether the state that a value's JSON leaves out is still that of a new value.</summary>
    public Func<T, bool>? HasInitialState { internal get; init; }

    /// <summary>Writes the members that may be secrets and that the JSON leaves out, so that they are masked all the same.</summary>
    public Func<T, NodeValue>? Withheld { internal get; init; }

    internal NodeValueKind? Kind => kind;

    /// <summary>Wraps a part of a value that the run already owns.</summary>
    public NodeValue Wrap(T value) => ValueChecker.IsNotNull(value) ? NodeValue.FromTyped(new TypedValue<T>(value, this)) : NodeValue.Null;

    /// <summary>Wraps the value of a port. A mutable one is copied, since its maker may go on to change it.</summary>
    /// <param name="value">The value.</param>
    /// <param name="isSound">
    /// Tells whether JSON can hold a value; if not, that is an error now. It is given the copy, since a sequence may be single-use.
    /// </param>
    public NodeValue Capture(T value, Func<T, bool>? isSound = null)
    {
        if (Copy is not null)
        {
            var copier = new Copier();
            T copy = Copy(value, copier);

            // A proxy loads its members when they are read, which works only for the original, and only now.
            if (copier.HasMetProxy)
            {
                return ValueNotes.Freeze(WrapRoot(value));
            }

            value = copy;
        }

        return isSound is null || isSound(value) ? WrapRoot(value) : ValueNotes.Freeze(WrapRoot(value));
    }

    internal NodeValue WrapRoot(T value) =>
        ValueChecker.IsNotNull(value) ? NodeValue.FromTyped(new TypedValue<T>(value, this) { IsRoot = true }) : NodeValue.Null;

    internal NodeValue Write(T value) => write(value);

    /// <summary>Returns an immutable value itself, and a copy of any other.</summary>
    internal T Isolate(T value) => Copy is null ? value : Copy(value, new Copier());
}
