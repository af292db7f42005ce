namespace NodeSdk.Hosting.Triggers;

/// <summary>Starts a run when someone asks for one.</summary>
[NodeProcessor("core:manual", NodeCategory.Triggers)]
internal sealed class Manual : ITrigger<Manual.Parameters, Manual.Payload>
{
    /// <param name="Data">Test data, for a run that is given none.</param>
    public readonly record struct Parameters([Configurable, Literal] NodeValue Data = default);

    /// <param name="Data">The data of the request, or else the test data.</param>
    public readonly record struct Payload(NodeValue Data);

    /// <summary>Returns the request's data, or else the test data. It is called only outside a host, where every run is manual.</summary>
    public NodeResult<Payload> Process(Parameters parameters, NodeContext context) =>
        new Payload(context.Trigger.TryGet("data", out NodeValue given) ? given : parameters.Data);
}
