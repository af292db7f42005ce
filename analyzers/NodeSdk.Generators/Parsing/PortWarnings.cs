using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Warns, at a port, of a type within it that JSON cannot restore or that its readers share.</summary>
internal static class PortWarnings
{
    /// <summary>Reports at most one warning. If the type has both faults, the one for lost state tells of the other too.</summary>
    /// <param name="parser">The parser.</param>
    /// <param name="ports">All the ports.</param>
    /// <param name="port">The port.</param>
    /// <param name="source">Its declaration.</param>
    /// <param name="shared">The mutable part that its readers share, or null if they share none.</param>
    public static void Check(PortsParser parser, PortsModel ports, MemberModel port, SourceMember source, string? shared)
    {
        if (!ReportLostState(parser, ports, port, source, shared) && shared is not null)
        {
            parser.Context.Report(Rules.SharedPort, source.Location, source.Name, source.ValueType!.ShortName(), shared);
        }
    }

    /// <summary>
    /// Reports the first loss within a port's type, and returns whether there is one. An output is only written, so it loses only what
    /// its JSON leaves out.
    /// </summary>
    private static bool ReportLostState(PortsParser parser, PortsModel ports, MemberModel port, SourceMember source, string? shared)
    {
        foreach (RecordModel record in ports.RecordsWithin(port.Type))
        {
            INamedTypeSymbol type = parser.SymbolOf(record);
            bool isOwn = parser.Context.IsOwn(type);
            if ((Describe(record.Lost, parser.Direction, isOwn) ?? DescribeUnwritten(record, parser.Direction)) is not { } loss)
            {
                continue;
            }

            string advice = isOwn ? loss.Advice : "Give it a converter with [assembly: NodeConverter]";
            if (shared is not null)
            {
                advice = $"Its readers also share a mutable part that cannot be copied ({shared}). {advice}";
            }

            var properties = new Dictionary<string, string?>
            {
                ["Type"] = DocumentationCommentId.CreateReferenceId(type),
                ["Member"] = loss.Member,
                ["Cause"] = loss.Cause,
            };
            // The record may lie deep within the port's type.
            string portType = (source.ValueType ?? source.Type).ShortName();
            string problem = record.Key == port.Type.Underlying.RecordKey ? loss.Problem : $"in '{type.ShortName()}', {loss.Problem}";
            parser.Context.ReportWithProperties(Rules.LostState, source.Location, properties, source.Name, portType, problem, advice);
            return true;
        }

        return false;
    }

    private static Loss? Describe(LostState lost, Direction direction, bool isOwn)
    {
        const string Converter = "or give the type a [JsonConverter]";
        bool isRead = direction == Direction.In;
        return lost switch
        {
            // For a type of the project, NodeAnalyzer sees the members that were added, and says so.
            { IsUnseen: true } when !isOwn => new("Unseen", null, "it has no members", ""),
            { Unsettable: { } member } when isRead => new(
                "Unsettable",
                member,
                $"nothing can set its member '{member}'",
                $"Take that in a [JsonConstructor], mark its private setter [JsonInclude], {Converter}"
            ),
            { Hidden: { } member } => new(
                "Hidden",
                member,
                $"its JSON leaves out the member '{member}'",
                $"Mark that [JsonInclude], or [JsonIgnore] if it is not a part of the value, {Converter}"
            ),
            { HasNoConstructor: true } when isRead => new(
                "NoConstructor",
                null,
                "it has no public constructor whose parameters all match a member by name and type",
                $"Mark such a constructor [JsonConstructor], {Converter}"
            ),
            { Subclass: { } subclass } when isRead => new(
                "Subclass",
                subclass,
                $"its JSON does not tell it from its subclass '{subclass}'",
                "Name each subclass with [JsonDerivedType]"
            ),
            _ => null,
        };
    }

    private static Loss? DescribeUnwritten(RecordModel record, Direction direction) =>
        direction == Direction.In
        && record.Members.FirstOrDefault(member => member is { IsRequired: true, Omission: Omission.Always }) is { } unwritten
            ? new Loss(
                "Unwritten",
                unwritten.Name,
                $"its member '{unwritten.Name}' is required, but is never written",
                "Give that a default, or make it nullable"
            )
            : null;

    /// <summary>One loss: its cause and its member for the code fix, and its problem and advice for the message.</summary>
    private sealed record Loss(string Cause, string? Member, string Problem, string Advice);
}
