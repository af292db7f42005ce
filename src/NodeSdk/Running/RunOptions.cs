namespace NodeSdk;

/// <summary>What one run is given besides its inputs.</summary>
public sealed record RunOptions
{
    /// <summary>What started the run. Templates see it as <c>trigger</c>.</summary>
    public NodeValue Trigger { get; init; }

    /// <summary>
    /// An object of variables, which override those of the same name in <see cref="GraphOptions.Variables"/>. Templates see them as
    /// <c>vars</c>.
    /// </summary>
    /// <exception cref="ArgumentException">The value is not an object.</exception>
    public NodeValue Variables
    {
        get;
        init => field = AsVariables(value);
    }

    internal Supervision.RunSupervisor? Supervisor { get; init; }

    /// <summary>Whether secrets are masked in the run's outputs, as they must be in a result that goes to a language model.</summary>
    internal bool MasksOutputs { get; init; }

    /// <summary>Returns the value if it is an object or null, and otherwise throws an <see cref="ArgumentException"/>.</summary>
    internal static NodeValue AsVariables(NodeValue value) => value.IsNull ? value : new ParameterBag(value).ToNodeValue();
}
