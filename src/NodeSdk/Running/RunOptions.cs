namespace NodeSdk;

/// <summary>What one run is given besides its inputs.</summary>
public sealed record RunOptions
{
    /// <summary>What started the run. Templates see it as <c>trigger</c>.</summary>
    public NodeValue Trigger { get; init; }

    /// <summary>An object of variables, laid over <see cref="GraphOptions.Variables"/>. Templates see them as <c>vars</c>.</summary>
    /// <exception cref="ArgumentException">The value is not an object.</exception>
    public NodeValue Variables
    {
        get;
        init => field = AsVariables(value);
    }

    internal Supervision.RunSupervisor? Supervisor { get; init; }

    /// <summary>For a result that goes to a model.</summary>
    internal bool MasksOutputs { get; init; }

    internal static NodeValue AsVariables(NodeValue value) => value.IsNull ? value : new ParameterBag(value).ToNodeValue();
}
