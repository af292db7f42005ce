namespace NodeSdk.CompilerServices;

/// <summary>
/// Holds a typed value for a <see cref="Slot"/>. A runner reuses its cells from run to run, so a struct is stored without being boxed.
/// </summary>
internal abstract class Cell
{
    private NodeValue _json;
    private bool _hasJson;

    /// <summary>The value as JSON, converted once however many ports read it.</summary>
    public NodeValue Json
    {
        get
        {
            if (!_hasJson)
            {
                _json = Convert();
                _hasJson = true;
            }

            return _json;
        }
    }

    /// <summary>Converts the value to JSON without reading or writing the cached result.</summary>
    public abstract NodeValue Convert();

    protected void ClearCachedJson() => _hasJson = false;
}

/// <summary>A cell for values of one type.</summary>
internal sealed class Cell<T> : Cell
{
    private readonly Func<T, NodeValue> _convert;

    /// <summary>Creates a cell for an immutable type, whose values become plain JSON for a port of any other type.</summary>
    public Cell(Func<T, NodeValue> write)
    {
        _convert = write;
        IsShared = true;
    }

    /// <summary>Creates a cell for an immutable type, whose values stay typed inside a <see cref="NodeValue"/>.</summary>
    public Cell(TypeCodec<T> codec)
    {
        _convert = codec.WrapRoot;
        IsShared = codec.TupleNames is null;
    }

    /// <summary>Whether every port of the type may take the value. It may not if it could name a tuple's elements otherwise.</summary>
    public bool IsShared { get; }

    public T Value { get; private set; } = default!;

    public void Store(T value)
    {
        Value = value;
        ClearCachedJson();
    }

    public override NodeValue Convert() => _convert(Value);
}
