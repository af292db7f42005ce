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

    /// <summary>
    /// Reports an event that the application does not declare. Outside a host there is nothing to check the name against.
    /// </summary>
    public void Prepare(NodePreparation preparation)
    {
        if (services.GetService<HostCatalog>() is not { } catalog)
        {
            return;
        }

        string[] known = [.. catalog.Events.Select(declared => declared.Name)];
        if (preparation.Constants.TryGet("event", out NodeValue configured) && configured.Text is { } name && !known.Contains(name))
        {
            string suggestion = NearestName.SuggestOrList(name, known, "Its events are");
            preparation.Report("event", $"The application has no event {Wording.Quote(name)}.{suggestion}");
        }
    }
}
