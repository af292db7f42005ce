using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Parses a node's parameters or outputs, and keeps the models of every record within them.</summary>
internal sealed class PortsParser
{
    // These limits end the parsing of a generic record that contains ever larger instances of itself.
    private const int MaxRecordDepth = 48;
    private const int MaxGenericDepth = 8;

    private const string PolymorphicPrefix = "any ";
    private const string VariantPrefix = "only ";
    private const string WrittenPrefix = "written ";

    private readonly List<RecordModel> _records = [];
    private readonly Dictionary<string, INamedTypeSymbol> _started = [];
    private readonly Dictionary<(string Subject, Direction Direction), bool> _trials = [];
    private readonly List<(MemberModel Member, Location? Location)> _defaults = [];
    private readonly CopyParser _copies;
    private readonly string _keyPrefix = "";
    private int _depth;

    public PortsParser(ParseContext context, Direction direction, ParseMode mode = ParseMode.Real)
    {
        Context = context;
        Direction = direction;
        Mode = mode;
        Forms = new FormChooser(this);
        _copies = new CopyParser(context, Forms.FindConverterOfType);
    }

    private PortsParser(PortsParser reading)
        : this(reading.Context.StartTrial(), Direction.Out)
    {
        _records = reading._records;
        _copies = reading._copies;
        _keyPrefix = WrittenPrefix;
    }

    public ParseContext Context { get; }

    /// <summary>The parser for the parts of parameters that are only ever written. It adds its records to this one's.</summary>
    public PortsParser Writing => field ??= new PortsParser(this);

    public Direction Direction { get; }

    public ParseMode Mode { get; }

    public FormChooser Forms { get; }

    /// <summary>Parses the record whose members are the ports.</summary>
    public PortsModel? Parse(ITypeSymbol type)
    {
        if (type.HasErrors())
        {
            Context.MarkBroken();
            return null;
        }

        if (FindRootFault(type) is { } fault)
        {
            string subject = Direction == Direction.In ? "A node's parameters" : "A node's outputs";
            Context.Fail(Rules.UnsupportedType, Context.Subject.Locations[0], subject, type.ShortName(), fault);
            return null;
        }

        var parser = new RecordParser(this, (INamedTypeSymbol)type, isRoot: true);
        return FinishPorts(parser.Parse(type.AnnotatedName()), parser.Sources);
    }

    /// <summary>Parses the parameters or the return value of a method as the members of a record that is yet to be generated.</summary>
    public PortsModel Parse(string recordName, IEnumerable<SourceMember> members)
    {
        var parser = new MemberListParser(this, new MemberParser(this, record: null, isRoot: true), isRoot: true);
        var root = new RecordModel(recordName, recordName, recordName.Split('.')[^1], IsValueType: true, parser.Parse(members));
        return FinishPorts(root, parser.Sources);
    }

    /// <summary>Whether the members of a type can be ports. One that has a form of its own in JSON is a single value.</summary>
    public bool CanBePorts(ITypeSymbol type) =>
        TypeParser.CanBeRecord(type)
        && !type.IsAbstract
        && !PolymorphismParser.IsPolymorphic(type)
        && Forms.FindConverterOfType(type) is null
        && Forms.FindValueObjectType(type) is null;

    /// <summary>Parses a record that is one value, so that its members are not ports.</summary>
    public PortsModel ParseValue(INamedTypeSymbol type) =>
        new(new RecordParser(this, type, isRoot: false).Parse(type.AnnotatedName()), [.. _records]) { Copies = _copies.Finish() };

    /// <summary>Returns why a class or struct cannot serve as a record, or null if it can.</summary>
    public string? FindFault(INamedTypeSymbol type) =>
        type switch
        {
            _ when !Context.CanName(type) => "generated code cannot reach it. Make it public or internal.",
            _ when _depth > MaxRecordDepth || type.GenericDepth() > MaxGenericDepth => "its records nest without end.",
            { IsRefLikeType: true } => "a ref struct cannot be stored.",
            { IsAbstract: true } => "it is abstract. Name its subclasses with [JsonDerivedType], or use a concrete record or NodeValue.",
            _ => null,
        };

    /// <summary>Parses a record within a port, unless that has been begun already, and returns its type.</summary>
    /// <param name="type">The record.</param>
    /// <param name="isVariant">Whether it is one class of a polymorphic type, and so never stands for a subclass.</param>
    public TypeModel IncludeRecord(INamedTypeSymbol type, bool isVariant = false)
    {
        string prefix = isVariant && !type.IsSealed ? VariantPrefix : "";
        return Include(type, prefix, key => new RecordParser(this, type, isRoot: false) { IsVariant = isVariant }.Parse(key));
    }

    /// <summary>Does the same as <see cref="IncludeRecord"/> for a type with <c>[JsonDerivedType]</c>.</summary>
    public TypeModel IncludePolymorphic(INamedTypeSymbol type) =>
        Include(type, PolymorphicPrefix, key => new RecordParser(this, type, isRoot: false).ParsePolymorphic(key));

    /// <summary>Returns the name by which the copy of a type is found, or null if it has none.</summary>
    public string? IncludeCopy(ITypeSymbol type) => Mode == ParseMode.Real && !Context.IsAbandoned ? _copies.Include(type) : null;

    public INamedTypeSymbol SymbolOf(RecordModel record) => _started[record.Key];

    /// <summary>Keeps a member, so that its default is checked once all records are known.</summary>
    public void CheckDefaultLater(MemberModel member, Location? location) => _defaults.Add((member, location));

    /// <summary>Whether something can be parsed with no error. Within a trial everything can, so that trials do not multiply.</summary>
    public bool Succeeds(ISymbol subject, Direction direction, Action<PortsParser> parse)
    {
        if (Mode != ParseMode.Real)
        {
            return true;
        }

        (string, Direction) key = (subject.ToDisplayString(), direction);
        if (!_trials.TryGetValue(key, out bool succeeds))
        {
            var trial = new PortsParser(Context.StartTrial(), direction, ParseMode.Trial);
            parse(trial);
            succeeds = !trial.Context.IsBroken;
            _trials[key] = succeeds;
        }

        return succeeds;
    }

    /// <summary>Whether a type can be written and read back whole from its public members alone, with no converter and no attribute.</summary>
    public bool HasWholePlainForm(ITypeSymbol type, SourceMember? member)
    {
        if (!Context.WholePlainForms.TryGetValue(type, out bool isWhole))
        {
            var trial = new PortsParser(Context.StartTrial(), Direction.In, ParseMode.PlainForm);
            TypeModel? model = new TypeParser(trial, member ?? SourceMember.OfType(type)).ParsePart(type);
            isWhole = model is not null && !trial.Context.IsBroken && !trial.Context.IsAbandoned && trial.IsPlain(model);
            Context.WholePlainForms[type] = isWhole;
        }

        return isWhole;
    }

    private bool IsPlain(TypeModel type)
    {
        var ports = new PortsModel(null!, [.. _records]);
        return ports.Reachable(type).All(inner => inner.IsPlain) && ports.RecordsWithin(type).All(record => record.IsPlain);
    }

    private string? FindRootFault(ITypeSymbol type)
    {
        bool isTuple = Direction == Direction.Out && TypeParser.IsNamedTuple(type);
        if (!isTuple && !TypeParser.CanBeRecord(type))
        {
            return "it must be a record, class or struct with a member for each port, or None.";
        }

        var record = (INamedTypeSymbol)type;
        if (record.IsAbstract)
        {
            return "it is abstract. Use a concrete record.";
        }

        bool lacksConstructor = Direction == Direction.In && new RecordMembers(Context, record, isRoot: true).Constructor is null;
        const string NoConstructor = "it has no public or internal constructor whose parameters all match a property by name and type.";
        return FindFault(record) ?? (lacksConstructor ? NoConstructor : null);
    }

    private TypeModel Include(INamedTypeSymbol type, string prefix, Func<string, RecordModel> parse)
    {
        string key = _keyPrefix + prefix + type.AnnotatedName();
        if (!Context.IsAbandoned && _started.TryAdd(key, type))
        {
            _depth++;
            _records.Add(parse(key));
            _depth--;
        }

        return new TypeModel(PortKind.Record, type.CodeName(), type.Name, type.IsValueType) { RecordKey = key };
    }

    private PortsModel FinishPorts(RecordModel root, Dictionary<MemberModel, SourceMember> sources)
    {
        var ports = new PortsModel(root, [.. _records]);
        if (Context.IsBroken)
        {
            return ports;
        }

        if (Direction == Direction.In)
        {
            DefaultChecker.Check(Context, ports, _defaults);
        }

        List<MemberModel> members = [];
        foreach (MemberModel member in root.Members)
        {
            // A value that a copy of its fields would not isolate travels as JSON, if that loses nothing.
            string? uncopied = FindUncopied(ports, member, sources[member]);
            bool travelsAsJson = uncopied is not null && ports.CanBeRebuilt(member.Type);
            PortWarnings.Check(this, ports, member, sources[member], shared: travelsAsJson ? null : uncopied);
            members.Add(travelsAsJson ? member with { Type = member.Type with { TravelsAsJson = true } } : member);
        }

        return ports with
        {
            Root = root with { Members = [.. members] },
            Copies = _copies.Finish(),
        };
    }

    /// <summary>Names the mutable part that a copy of a port's value would share with the original, or returns null if there is none.</summary>
    private string? FindUncopied(PortsModel ports, MemberModel port, SourceMember source)
    {
        if (source.ValueType is not { } type)
        {
            return null;
        }

        if (_copies.FindUncopied(type) is { } part)
        {
            return part;
        }

        if (ports.Reachable(port.Type).Any(inner => inner is { IsMutable: true, CopyKey: null }))
        {
            return type.ShortName();
        }

        return _copies.HasCallbacks(type) ? "the callbacks that it gives to its own parts" : null;
    }
}
