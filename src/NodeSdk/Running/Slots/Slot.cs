using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>
/// Holds the value of one port during a run. Setting a scalar leaves the reference field alone, which saves a write
/// barrier and lets the next run use the same <see cref="Cell"/> again.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct Slot
{
    private object? _reference;
    private Payload _payload;
    private ValueTag _tag;

    /// <summary>False where the port is absent, or its edge is dead.</summary>
    public readonly bool HasValue => _tag < ValueTag.Absent;

    /// <summary>Whether the value is null.</summary>
    public readonly bool IsNull => _tag == ValueTag.Null;

    /// <summary>
    /// Whether the value is a constant that passed its constraints before any run, so that binding need not check it again.
    /// </summary>
    public bool IsChecked { readonly get; internal set; }

    internal readonly bool IsDead => _tag == ValueTag.Dead;

    /// <summary>The value as JSON. The slot must have one.</summary>
    internal readonly NodeValue Json =>
        _tag switch
        {
            ValueTag.Cell => Unsafe.As<Cell>(_reference!).Json,
            _ => new NodeValue(_tag, _payload, _tag >= ValueTag.NumberText ? _reference : null),
        };

    /// <summary>Like <see cref="Json"/>, but it does not use the cell's cache, so any thread may read it while the graph runs.</summary>
    internal readonly NodeValue JsonForAnyThread => _tag == ValueTag.Cell ? ((Cell)_reference!).Convert() : Json;

    /// <summary>Creates a slot that holds a JSON value.</summary>
    public static Slot Of(NodeValue value)
    {
        Slot slot = default;
        slot.Set(value);
        return slot;
    }

    /// <summary>Returns the value as JSON, or null if there is none.</summary>
    public readonly NodeValue? Find() => HasValue ? Json : default(NodeValue?);

    /// <summary>Reads a boolean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryGet(out bool value)
    {
        if (_tag == ValueTag.Boolean)
        {
            value = _payload.Int64 != 0;
            return true;
        }

        (bool fits, value) = ConvertToBoolean();
        return fits;
    }

    /// <summary>Reads an integer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryGet(out long value)
    {
        if (_tag == ValueTag.Int64)
        {
            value = _payload.Int64;
            return true;
        }

        (bool fits, value) = ConvertToInt64();
        return fits;
    }

    /// <summary>Reads an integer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryGet(out int value)
    {
        bool isInteger = TryGet(out long wide);
        value = (int)wide;
        return isInteger && value == wide;
    }

    /// <summary>Reads a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryGet(out double value)
    {
        if (_tag == ValueTag.Double)
        {
            value = _payload.Double;
            return true;
        }

        (bool fits, value) = ConvertToDouble();
        return fits;
    }

    /// <summary>Reads a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryGet(out decimal value)
    {
        if (_tag != ValueTag.Decimal)
        {
            return ConvertToDecimal(out value);
        }

        value = _payload.Decimal;
        return true;
    }

    /// <summary>Reads a string, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryGet(out string? value)
    {
        if (_tag == ValueTag.String)
        {
            value = Unsafe.As<string>(_reference);
        }
        else
        {
            value = _tag is ValueTag.Typed or ValueTag.Cell ? Json.Text : null;
        }

        return value is not null || IsNull;
    }

    /// <summary>Reads any value.</summary>
    public readonly bool TryGet(out NodeValue value)
    {
        value = HasValue ? Json : default;
        return HasValue;
    }

    /// <summary>
    /// Reads a typed value. One that was stored with the same type is returned as it is, or copied if it is mutable. Any other is left
    /// to <paramref name="read"/>.
    /// </summary>
    public readonly bool TryGet<T>(JsonReader<T> read, [MaybeNullWhen(false)] out T value) =>
        TryGetAsIs(out value) || (HasValue && Read(read, out value));

    /// <summary>Reads an immutable value, only if it was stored with exactly this type.</summary>
    internal readonly bool TryGetAsIs<T>([MaybeNullWhen(false)] out T value)
    {
        if (_tag == ValueTag.Cell && _reference is Cell<T> { IsShared: true } cell)
        {
            value = cell.Value;
            return true;
        }

        value = default;
        return false;
    }

    /// <summary>Stores a boolean.</summary>
    public void Set(bool value)
    {
        _tag = ValueTag.Boolean;
        _payload.Int64 = value ? 1 : 0;
    }

    /// <summary>Stores an integer.</summary>
    public void Set(long value)
    {
        _tag = ValueTag.Int64;
        _payload.Int64 = value;
    }

    /// <summary>Stores a number.</summary>
    public void Set(decimal value)
    {
        _tag = ValueTag.Decimal;
        _payload.Decimal = value;
    }

    /// <summary>Stores a number.</summary>
    /// <exception cref="ArgumentException">It is NaN or infinite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(double value)
    {
        if (!double.IsFinite(value))
        {
            ThrowNotFinite(value);
        }

        _tag = ValueTag.Double;
        _payload.Double = value;
    }

    /// <summary>Stores a string, or null.</summary>
    public void Set(string? value)
    {
        _tag = value is null ? ValueTag.Null : ValueTag.String;
        _reference = value;
    }

    /// <summary>Stores any value.</summary>
    public void Set(NodeValue value)
    {
        _tag = value.Tag;
        _payload = value.Payload;
        _reference = value.Reference;
    }

    /// <summary>Stores an immutable value that its JSON can restore, and that becomes JSON only if something needs that.</summary>
    public void Set<T>(T value, Func<T, NodeValue> write)
    {
        // Unoptimized code would box a struct to compare it with null.
        if (!typeof(T).IsValueType && value is null)
        {
            SetNull();
            return;
        }

        if (_reference is not Cell<T> cell)
        {
            cell = new Cell<T>(write);
            _reference = cell;
        }

        cell.Store(value);
        _tag = ValueTag.Cell;
    }

    /// <summary>Stores an immutable value, which keeps its type through ports that take anything.</summary>
    public void SetTyped<T>(T value, TypeCodec<T> codec)
    {
        if (!typeof(T).IsValueType && value is null)
        {
            SetNull();
            return;
        }

        if (_reference is not Cell<T> cell)
        {
            cell = new Cell<T>(codec);
            _reference = cell;
        }

        cell.Store(value);
        _tag = ValueTag.Cell;
    }

    /// <summary>Stores null.</summary>
    public void SetNull() => _tag = ValueTag.Null;

    /// <summary>Marks the port as having no value. The edges from it stay live.</summary>
    public void SetAbsent() => _tag = ValueTag.Absent;

    /// <summary>Marks the edges from this port as dead, as those of a branch that is not taken.</summary>
    public void SetDead() => _tag = ValueTag.Dead;

    /// <summary>
    /// Stores a constant in the form that its port reads fastest, so that no run converts it again. It always returns true, so that
    /// generated code can use it in a condition.
    /// </summary>
    public bool Keep<T>(T value)
    {
        NodeValue json = Json;
        switch (value)
        {
            case int or long:
                Set(json.GetLong());
                break;
            case double number:
                Set(number);
                break;
            case decimal number:
                Set(number);
                break;
            default:
                Set(value, _ => json);

                // All runs share this cell, so its JSON is cached now and no run ever writes to it.
                _ = Json;
                break;
        }

        return true;
    }

    [DoesNotReturn]
    private static void ThrowNotFinite(double value) => throw Numbers.NotFinite(value);

    // The conversions return their results, since an out parameter would keep the caller's variable out of a register.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly (bool, bool) ConvertToBoolean() => HasValue && Json.Kind == NodeValueKind.Boolean ? (true, Json.IsTrue) : default;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly (bool, long) ConvertToInt64() => HasValue && Numbers.TryGetInt64(Json, out long value) ? (true, value) : default;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly (bool, double) ConvertToDouble() => HasValue && Numbers.TryGetDouble(Json, out double value) ? (true, value) : default;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly bool ConvertToDecimal(out decimal value) => Numbers.TryGetDecimal(HasValue ? Json : default, out value);

    private readonly bool Read<T>(JsonReader<T> read, [MaybeNullWhen(false)] out T value)
    {
        NodeValue json = Json;
        try
        {
            return TypedReaders.TryTake(json, out value) || read(json, out value);
        }
        catch (Exception e)
        {
            throw new RecordRefusedException(e);
        }
    }
}
