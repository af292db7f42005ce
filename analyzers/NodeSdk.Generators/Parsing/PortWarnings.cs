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
        if ((FindInRecords(parser, ports, port) ?? FindInCollections(parser.Direction, ports, port)) is not { } loss)
        {
            if (shared is not null)
            {
                parser.Context.Report(Rules.SharedPort, source.Location, source.Name, source.ValueType!.ShortName(), shared);
            }

            return;
        }

        string advice = loss.IsOwn ? loss.Advice : "Give it a converter with [assembly: NodeConverter]";
        if (shared is not null)
        {
            advice = $"Its readers also share a mutable part that cannot be copied ({shared}). {advice}";
        }

        var properties = new Dictionary<string, string?>
        {
            ["Type"] = loss.TypeId,
            ["Member"] = loss.Member,
            ["Cause"] = loss.Cause,
        };
        string portType = (source.ValueType ?? source.Type).ShortName();
        string problem = loss.InnerType is null ? loss.Problem : $"in '{loss.InnerType}', {loss.Problem}";
        parser.Context.ReportWithProperties(Rules.LostState, source.Location, properties, source.Name, portType, problem, advice);
    }

    /// <summary>Finds the first loss within a port's records. An output is only written, so it loses only what its JSON leaves out.</summary>
    private static Loss? FindInRecords(PortsParser parser, PortsModel ports, MemberModel port)
    {
        foreach (RecordModel record in ports.RecordsWithin(port.Type))
        {
            INamedTypeSymbol type = parser.SymbolOf(record);
            bool isOwn = parser.Context.IsOwn(type);
            if ((Describe(record.Lost, parser.Direction, isOwn) ?? DescribeUnwritten(record, parser.Direction)) is { } loss)
            {
                return loss with
                {
                    TypeId = DocumentationCommentId.CreateReferenceId(type),
                    IsOwn = isOwn,
                    InnerType = record.Key == port.Type.Underlying.RecordKey ? null : type.ShortName(),
                };
            }
        }

        return null;
    }

    private static Loss? FindInCollections(Direction direction, PortsModel ports, MemberModel port)
    {
        foreach (TypeModel type in ports.Reachable(port.Type))
        {
            if (type.Collection?.Loss is not { } lost || (lost.Member is null && direction == Direction.Out))
            {
                continue;
            }

            Loss loss = lost.Member is { } member
                ? new(
                    "Collection",
                    member,
                    $"its JSON has only its items, and leaves out the member '{member}'",
                    "Use a record with the items and that member, or give the type a [JsonConverter]"
                )
                : new("Collection", null, "it has no constructor that takes nothing", "Add one, or give the type a [JsonConverter]");
            return loss with
            {
                TypeId = lost.TypeId,
                IsOwn = lost.IsOwn,
                InnerType = ReferenceEquals(type, port.Type) ? null : lost.TypeName,
            };
        }

        return null;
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
    private sealed record Loss(string Cause, string? Member, string Problem, string Advice)
    {
        /// <summary>The documentation id of the type that has the loss.</summary>
        public string? TypeId { get; init; }

        public bool IsOwn { get; init; }

        /// <summary>The name of that type, if it lies within the port's type.</summary>
        public string? InnerType { get; init; }
    }
}
