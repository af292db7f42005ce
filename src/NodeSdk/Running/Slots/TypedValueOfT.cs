using System.Diagnostics.CodeAnalysis;
using NodeSdk.CompilerServices;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk.Running;

/// <summary>A typed value whose object a port of any of its classes may take.</summary>
internal abstract class TypedObject : TypedValue
{
    /// <summary>Gives the object, or a copy of a mutable one, if it is a <typeparamref name="TClass"/>.</summary>
    public bool TryTakeAs<TClass>([MaybeNullWhen(false)] out TClass value)
        where TClass : class
    {
        value = Instance is TClass ? (TClass?)TakeValue() : null;
        return value is not null;
    }

    /// <summary>Returns the value, or a copy of a mutable one.</summary>
    public abstract object? TakeValue();
}

/// <summary>A typed value of one type. It never changes: a mutable value is its own copy, and each reader gets another.</summary>
internal sealed class TypedValue<T>(T value, TypeCodec<T> codec) : TypedObject
{
    public override NodeValueKind Kind => codec.Kind ?? base.Kind;

    public override NodeValue Withheld => codec.Withheld?.Invoke(value) ?? default;

    public override ValueNote? Note
    {
        get
        {
            if (codec.RecordsClass == ClassRecording.Never)
            {
                return base.Note;
            }

            Type actual = Instance is { } instance ? ValueNotes.ClassOf(instance) : typeof(T);
            bool isSubclass = actual != typeof(T);
            if (!isSubclass && codec.RecordsClass == ClassRecording.WhenSliced)
            {
                return null;
            }

            return new ValueNote
            {
                Classes = ValueNotes.NamesOf(actual),
                IsSliced = isSubclass && codec.RecordsClass != ClassRecording.Polymorphic,
                HasInitialState = codec.HasInitialState?.Invoke(value) ?? false,
            };
        }
    }

    protected override object? Instance => typeof(T).IsValueType ? null : value;

    /// <summary>Gives the value, or a copy of a mutable one, unless its tuples name their elements differently.</summary>
    public bool TryTake(string? tupleNames, [MaybeNullWhen(false)] out T taken)
    {
        if (codec.TupleNames != tupleNames)
        {
            taken = default;
            return false;
        }

        taken = codec.Isolate(value);
        return true;
    }

    public override object? TakeValue() => codec.Isolate(value);

    protected override NodeValue Write()
    {
        try
        {
            return codec.Write(value);
        }
        catch (Exception e) when (e is not InsufficientExecutionStackException && e.GetType() != typeof(ArgumentException))
        {
            throw new ArgumentException($"Reading a {typeof(T).Name} threw an exception: {e.Message}", e);
        }
    }
}
