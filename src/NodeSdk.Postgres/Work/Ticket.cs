using Wolverine.Attributes;

namespace NodeSdk.Postgres;

/// <summary>
/// The only message that servers send. It gives the right to work on the run that has this id in its <c>ticket</c> column. Every run with
/// work ahead has exactly one ticket, and gets a new one with each change of its state. So a ticket that comes late or twice finds no
/// run, and does nothing.
/// </summary>
[MessageIdentity("nodesdk.ticket.1")]
internal sealed record Ticket(string Id);
