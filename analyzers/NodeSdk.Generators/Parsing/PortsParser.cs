using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Parses a node's parameter or output record, and every record within it.</summary>
internal sealed class PortsParser(ParseContext context, Direction direction)
{
    // These limits end the parsing of a generic record that contains ever larger instances of itself.
    private const int MaxRecordDepth = 48;
    private const int MaxGenericDepth = 8;

    private readonly List<RecordModel> _records = [];
    private readonly HashSet<string> _started = [];
    private readonly List<(MemberModel Member, Location? Location)> _defaults = [];
    private int _depth;

    public ParseContext Context => context;

    public Direction Direction => direction;

    public PortsModel? Parse(ITypeSymbol type)
    {
        if (type.HasErrors())
        {
            context.MarkBroken();
            return null;
        }

        string? fault = !TypeParser.CanBeRecord(type)
            ? "it must be a record, class or struct with a member for each port, or None."
            : FindFault((INamedTypeSymbol)type);
        if (fault is not null)
        {
            string subject = direction == Direction.In ? "A node's parameters" : "A node's outputs";
            context.Fail(Rules.UnsupportedType, context.Node.Locations[0], subject, type.ShortName(), fault);
            return null;
        }

        RecordModel root = ParseRecord((INamedTypeSymbol)type, isRoot: true);
        var ports = new PortsModel(root, [.. _records]);
        if (!context.IsBroken && direction == Direction.In)
        {
            DefaultChecker.Check(context, ports, _defaults);
        }

        return ports;
    }

    /// <summary>Parses a record that is one value, so that its members are not ports.</summary>
    public PortsModel ParseValue(INamedTypeSymbol type) => new(ParseRecord(type, isRoot: false), [.. _records]);

    /// <summary>Returns why a class or struct cannot serve as a record, or null if it can.</summary>
    public string? FindFault(INamedTypeSymbol type) =>
        type switch
        {
            _ when !context.CanName(type) => "generated code cannot reach it. Make it public or internal.",
            _ when _depth > MaxRecordDepth || GenericDepth(type) > MaxGenericDepth => "its records nest without end.",
            { IsRefLikeType: true } => "a ref struct cannot be stored.",
            { IsAbstract: true } => "it is abstract. Use a concrete record, or NodeValue.",
            _ when direction == Direction.In && new RecordMembers(context, type).Constructor is null =>
                "it has no public or internal constructor whose parameters all match a property by name and type.",
            _ => null,
        };

    /// <summary>Parses a record within a port, unless that has been begun already, and returns its key.</summary>
    public string Include(INamedTypeSymbol type)
    {
        string key = type.AnnotatedName();
        if (_started.Add(key))
        {
            _depth++;
            _records.Add(ParseRecord(type, isRoot: false));
            _depth--;
        }

        return key;
    }

    private static int GenericDepth(ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => 1 + GenericDepth(array.ElementType),
            INamedTypeSymbol { TypeArguments: [_, ..] arguments } => 1 + arguments.Max(GenericDepth),
            _ => 0,
        };

    private RecordModel ParseRecord(INamedTypeSymbol type, bool isRoot)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        context.Use(type);
        if (type.SelfAndBaseTypes().Any(Symbols.HasErrors))
        {
            context.MarkBroken();
        }

        var source = new RecordMembers(context, type);
        var parser = new MemberParser(this, source, isRoot);
        List<MemberModel> members = [];

        // Ports match in any letter case, while the members of a value match exactly.
        Dictionary<string, string> names = new(isRoot ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        foreach (SourceMember member in source.All())
        {
            if (parser.Parse(member) is not { } model)
            {
                continue;
            }

            if (model.IsPort && !names.TryAdd(model.PortName, member.Name))
            {
                context.Fail(Rules.NameClash, member.Location, names[model.PortName], member.Name, model.PortName);
            }

            members.Add(model);
            _defaults.Add((model, member.Location));
        }

        if (source.Constructor is not null)
        {
            context.Use(source.Constructor);
        }

        return new RecordModel(type.CodeName(), type.AnnotatedName(), type.Name, type.IsValueType, [.. members])
        {
            Description = isRoot ? null : HintParser.DescriptionOf(type.GetAttributes()) ?? DocComments.Summary(type, context),
            IsClosed = direction == Direction.In && ConstraintParser.ParseRecordAttributes(context, type),
            HasRule = type.Implements("NodeSdk.IRecordRule"),
            IsValidatable = type.Implements("System.ComponentModel.DataAnnotations.IValidatableObject"),
        };
    }
}
