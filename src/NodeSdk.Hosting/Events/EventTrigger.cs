using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Hosting.Triggers;

/// <summary>Starts a run when the application publishes an event.</summary>
[NodeProcessor("core:event", NodeCategory.Triggers, Label = "Event")]
internal sealed class EventTrigger(IServiceProvider services) : ITrigger<EventTrigger.Parameters, EventTrigger.Payload>, IPreparable
{
    /// <param name="Event">The event's name, as /api/events lists it.</param>
    public readonly record struct Parameters([Configurable] string Event);

    /// <param name="Event">The event's name.</param>
    /// <param name="Data">The record that was published.</param>
    /// <param name="Timestamp">When it was published.</param>
    public readonly record struct Payload(string Event, NodeValue Data, DateTimeOffset Timestamp);

    public void Prepare(NodePreparation preparation)
    {
        string[]? known = services.GetService<HostCatalog>()?.Events.Select(declared => declared.Name).ToArray();
        if (
            known is not null
            && preparation.Constants.TryGet("event", out NodeValue given)
            && given.Text is { } name
            && !known.Contains(name)
        )
        {
            preparation.Report(
                "event",
                $"The application has no event {Wording.Quote(name)}.{NearestName.SuggestOrList(name, known, "Its events are")}"
            );
        }
    }
}
