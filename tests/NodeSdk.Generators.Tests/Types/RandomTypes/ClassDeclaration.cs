namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>A class, record or struct as C#. Its method <c>Of</c> gives every member a value, and <c>Reset</c> changes the private ones.</summary>
internal sealed record ClassDeclaration(string Name, string Kind, RandomMember[] Members)
{
    public string Modifier { get; init; } = "";

    public string Attributes { get; init; } = "";

    public string TypeParameters { get; init; } = "";

    public ClassDeclaration? Base { get; init; }

    public string? Interface { get; init; }

    public bool HasPrivateConstructor { get; init; }

    public bool HasReset { get; init; }

    public bool HasComputed { get; init; }

    public bool IsStruct => Kind.EndsWith("struct", StringComparison.Ordinal);

    public RandomMember[] AllMembers => [.. Base?.AllMembers ?? [], .. Members];

    private bool IsPositional => Kind.StartsWith("record", StringComparison.Ordinal) && !HasPrivateConstructor;

    /// <summary>The parameters of the constructor, of which those with a default come last.</summary>
    private RandomMember[] Arguments =>
        [.. AllMembers.Where(member => member.Storage == Storage.Argument).OrderBy(member => member.Default is not null)];

    public override string ToString()
    {
        string baseArguments = $"({Join(Base?.Arguments ?? [], member => IsPositional ? member.Name : member.Parameter)})";
        string?[] parents = [Base is null ? null : Base.Name + (IsPositional ? baseArguments : ""), Interface];
        string inherits = parents.Any(parent => parent is not null) ? " : " + string.Join(", ", parents.OfType<string>()) : "";
        string positional = Join(Arguments, member => (Members.Contains(member) ? member : member with { Attributes = [] }).AsPositional());
        IEnumerable<string> body = Members
            .Where(member => !IsPositional || member.Storage != Storage.Argument)
            .Select(member => member.AsDeclaration(IsStruct))
            .Concat(IsPositional ? [] : [Constructor(baseArguments)])
            .Concat(Methods());
        string header = $"{Attributes} public {Modifier} {Kind} {Name}{TypeParameters}{(IsPositional ? $"({positional})" : "")}{inherits}";
        return $"{header}\n{{\n{string.Concat(body.Select(line => $"    {line}\n"))}}}";
    }

    private static string Join(IEnumerable<RandomMember> members, Func<RandomMember, string> write) =>
        string.Join(", ", members.Select(write));

    private static string AsParameter(RandomMember member) => $"{member.TypeName} {member.Parameter}";

    private static string Assignments(IEnumerable<RandomMember> members, Func<RandomMember, string> value) =>
        string.Concat(members.Select(member => $"{member.Target} = {value(member)}; "));

    private string Constructor(string baseArguments)
    {
        string parameters = Join(Arguments, member => AsParameter(member) + (member.Default is null ? "" : $" = {member.Default}"));
        string assignments = Assignments(Members.Intersect(Arguments), member => member.Parameter);
        string defaults = IsStruct ? Assignments(Members.Except(Arguments), _ => "default!") : "";
        string access = HasPrivateConstructor ? "[JsonConstructor] private" : $"{(IsStruct ? "[JsonConstructor] " : "")}public";
        return $"{access} {Name}({parameters}){(Base is null ? "" : $" : base{baseArguments}")} {{ {assignments}{defaults}}}";
    }

    private IEnumerable<string> Methods()
    {
        RandomMember[] privates = [.. Members.Where(member => member.IsPrivate)];
        if (HasComputed)
        {
            yield return $"public int SizeOf{Name} => {Members.Length};";
        }

        if (HasReset && privates.Length > 0)
        {
            yield return $"public void Reset{Name}() {{ {Assignments(privates, _ => "default!")}}}";
        }

        if (Modifier != "sealed" && !IsStruct && privates.Length > 0)
        {
            yield return $"protected void Load{Name}({Join(privates, AsParameter)}) {{ {Assignments(privates, member => member.Parameter)}}}";
        }

        if (Modifier != "abstract")
        {
            yield return Factory();
        }
    }

    private string Factory()
    {
        IEnumerable<RandomMember> initialized = AllMembers.Where(member =>
            member.Storage is not (Storage.Argument or Storage.GetOnlyCollection) && (!member.IsPrivate || Members.Contains(member))
        );
        List<string> statements =
        [
            $"var made = new {Name}{TypeParameters}({Join(Arguments, member => member.Parameter)})",
            $"{{ {Join(initialized, member => $"{member.Target} = {member.Parameter}")} }};",
            .. AllMembers
                .Where(member => member.Storage == Storage.GetOnlyCollection)
                .Select(one => $"Probe.Fill(made.{one.Name}, {one.Parameter});"),
        ];
        for (ClassDeclaration? owner = Base; owner is not null; owner = owner.Base)
        {
            if (Join(owner.Members.Where(member => member.IsPrivate), member => member.Parameter) is { Length: > 0 } values)
            {
                statements.Add($"made.Load{owner.Name}({values});");
            }
        }

        return $"public static {Name}{TypeParameters} Of{Name}({Join(AllMembers, AsParameter)}) {{ {string.Join(' ', statements)} return made; }}";
    }
}
