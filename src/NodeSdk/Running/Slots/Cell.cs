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

/// <summary>A cell for values of one type, with the function that converts them to JSON.</summary>
internal sealed class Cell<T>(Func<T, NodeValue> write) : Cell
{
    public T Value { get; private set; } = default!;

    public void Store(T value)
    {
        Value = value;
        ClearCachedJson();
    }

    public override NodeValue Convert() => write(Value);
}
