namespace NodeSdk.CompilerServices;

/// <summary>A typed value in a <see cref="Slot"/>. A runner keeps its cells from run to run, so a struct travels without being boxed.</summary>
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

    public abstract NodeValue Convert();

    protected void ForgetJson() => _hasJson = false;
}

internal sealed class Cell<T>(Func<T, NodeValue> write) : Cell
{
    public T Value { get; private set; } = default!;

    public void Store(T value)
    {
        Value = value;
        ForgetJson();
    }

    public override NodeValue Convert() => write(Value);
}
