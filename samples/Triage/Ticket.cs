using System.ComponentModel.DataAnnotations;
using NodeSdk;

namespace Triage;

public enum Urgency
{
    Low,
    Normal,
    High,
}

public enum Area
{
    Billing,
    Delivery,
    Account,
}

/// <summary>Words a ticket for a team.</summary>
[NodeProcessor("triage:ticket", NodeCategory.Actions, "support")]
public sealed class Ticket : INode<Ticket.Parameters, Ticket.Outputs>
{
    /// <param name="Subject">What it is about.</param>
    /// <param name="Team">Who gets it.</param>
    /// <param name="Urgency">How soon it is due.</param>
    /// <param name="Areas">What it concerns.</param>
    /// <param name="RunId">The run, which the runtime fills in.</param>
    public sealed record Parameters(
        [Connectable, Configurable, MaxLength(80), EditorHint(Placeholder = "The parcel is late")] string Subject,
        [Configurable, EditorHint(Section = "Routing")] string Team = "support",
        [Configurable, EditorHint(Section = "Routing")] Urgency Urgency = Urgency.Normal,
        [Configurable, EditorHint(Section = "Routing", Help = "Choose any that apply.")] IReadOnlyList<Area>? Areas = null,
        [Internal(InternalParameter.ExecutionId)] string RunId = ""
    );

    public readonly record struct Outputs(string Title, string Reference);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        IReadOnlyList<Area> areas = p.Areas ?? [];
        string tags = string.Join(", ", [p.Team, p.Urgency, .. areas]);
        return new Outputs(Title: $"[{tags}] {p.Subject}", Reference: p.RunId);
    }
}
