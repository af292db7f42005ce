using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Diagnostics;

/// <summary>Defines every diagnostic about C#. Each has a page in docs/diagnostics. Those about graph files are NODE100 and up.</summary>
internal static class Rules
{
    /// <summary>The key of a diagnostic's property that holds the text that a code fix should put in.</summary>
    public const string Replacement = "Replacement";

    private const string Category = "NodeSdk";
    private const DiagnosticSeverity Error = DiagnosticSeverity.Error;
    private const DiagnosticSeverity Warning = DiagnosticSeverity.Warning;

    public static readonly DiagnosticDescriptor DuplicateId = new(
        "NODE001",
        "Duplicate node id",
        "Both {2} and {3} have the node id '{0}' in major version {1}. Change one id, or raise one major version.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE001"),
        helpLinkUri: Help.Link("NODE001")
    );

    public static readonly DiagnosticDescriptor UnknownCategory = new(
        "NODE002",
        "Unknown category",
        "There is no category '{0}'. Did you mean '{1}'? [assembly: DefineNodeCategory] adds one.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE002"),
        helpLinkUri: Help.Link("NODE002")
    );

    public static readonly DiagnosticDescriptor MalformedId = new(
        "NODE003",
        "Malformed node id",
        "The node id '{0}' {1}. An id is 'namespace:name' in lower-case letters, digits and hyphens, such as '{2}'.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE003"),
        helpLinkUri: Help.Link("NODE003")
    );

    public static readonly DiagnosticDescriptor MissingIdOrCategory = new(
        "NODE004",
        "Missing id or category",
        "The node '{0}' has no {1}. Give both, as in [NodeProcessor(\"{2}\", NodeCategory.Processing)].",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE004"),
        helpLinkUri: Help.Link("NODE004")
    );

    public static readonly DiagnosticDescriptor GlobalNamespace = new(
        "NODE005",
        "Node in the global namespace",
        "The node '{0}' is in the global namespace, where it may clash with another library's types. Put it in a namespace.",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE005"),
        helpLinkUri: Help.Link("NODE005")
    );

    public static readonly DiagnosticDescriptor NoNodeInterface = new(
        "NODE006",
        "No node interface",
        "The node '{0}' implements no node interface. Implement INode<TParameters, TOutputs> or IAsyncNode<TParameters, TOutputs>.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE006"),
        helpLinkUri: Help.Link("NODE006")
    );

    public static readonly DiagnosticDescriptor SeveralNodeInterfaces = new(
        "NODE007",
        "More than one node interface",
        "The node '{0}' implements both {1} and {2}. Keep one, and give the other a class of its own.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE007"),
        helpLinkUri: Help.Link("NODE007")
    );

    public static readonly DiagnosticDescriptor UnusableClass = new(
        "NODE008",
        "Node class cannot be created",
        "The node '{0}' is {1}, so generated code cannot create it. "
            + "Make it a public or internal class that is neither abstract nor generic.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE008"),
        helpLinkUri: Help.Link("NODE008")
    );

    public static readonly DiagnosticDescriptor NoUsableConstructor = new(
        "NODE009",
        "No usable constructor",
        "The node '{0}' has no usable constructor: {1}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE009"),
        helpLinkUri: Help.Link("NODE009")
    );

    public static readonly DiagnosticDescriptor MutableState = new(
        "NODE010",
        "Mutable state in a node",
        "'{0}' is changed here, but '{1}' serves all runs at once. Use a local, a lock, or a thread-safe service.",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE010"),
        helpLinkUri: Help.Link("NODE010")
    );

    public static readonly DiagnosticDescriptor BlockingCall = new(
        "NODE011",
        "Blocking on a task",
        "'{0}' blocks the thread that is running the graph. {1}.",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE011"),
        helpLinkUri: Help.Link("NODE011")
    );

    public static readonly DiagnosticDescriptor IgnoredCancellation = new(
        "NODE012",
        "Async node ignores cancellation",
        "The node '{0}' awaits but never uses context.CancellationToken, so neither cancelling nor a timeout can stop it. "
            + "Pass the token on.",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE012"),
        helpLinkUri: Help.Link("NODE012")
    );

    public static readonly DiagnosticDescriptor InvalidVersion = new(
        "NODE013",
        "Invalid version",
        "'{0}' is not a semantic version. Write three numbers, such as '{1}'.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE013"),
        helpLinkUri: Help.Link("NODE013")
    );

    public static readonly DiagnosticDescriptor InvalidColor = new(
        "NODE014",
        "Invalid colour",
        "'{0}' is not a colour. Write #rgb or #rrggbb, such as '#2563eb'.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE014"),
        helpLinkUri: Help.Link("NODE014")
    );

    public static readonly DiagnosticDescriptor InvalidTag = new(
        "NODE015",
        "Invalid tag",
        "The tag '{0}' {1}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE015"),
        helpLinkUri: Help.Link("NODE015")
    );

    public static readonly DiagnosticDescriptor ReservedNamespace = new(
        "NODE016",
        "Reserved id namespace",
        "The id '{0}' is in the namespace 'core', which is reserved for NodeSdk's own nodes. Use one of your own, such as '{1}'.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE016"),
        helpLinkUri: Help.Link("NODE016")
    );

    public static readonly DiagnosticDescriptor AliasClash = new(
        "NODE017",
        "Alias clashes",
        "The name '{0}' is claimed in major version {1} both by {2} and by {3}. Remove the alias.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE017"),
        helpLinkUri: Help.Link("NODE017")
    );

    public static readonly DiagnosticDescriptor InvalidMetadata = new(
        "NODE018",
        "Invalid metadata",
        "{0}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE018"),
        helpLinkUri: Help.Link("NODE018")
    );

    public static readonly DiagnosticDescriptor NotGenerated = new(
        "NODE019",
        "Node uses generated code",
        "The node '{0}' uses a type or constant that another source generator makes, which this generator cannot see. "
            + "Declare that in source, or in another project.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE019"),
        helpLinkUri: Help.Link("NODE019")
    );

    public static readonly DiagnosticDescriptor UnsupportedType = new(
        "NODE020",
        "Unsupported port type",
        "{0} cannot have the type '{1}': {2}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE020"),
        helpLinkUri: Help.Link("NODE020")
    );

    public static readonly DiagnosticDescriptor NameClash = new(
        "NODE021",
        "Names clash",
        "'{0}' and '{1}' are both called '{2}' in JSON, apart from letter case. Rename one.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE021"),
        helpLinkUri: Help.Link("NODE021")
    );

    public static readonly DiagnosticDescriptor OutputNamedError = new(
        "NODE022",
        "Output called error",
        "An output cannot be called 'error', which is every node's error port. Return a NodeError, or rename the output.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE022"),
        helpLinkUri: Help.Link("NODE022")
    );

    public static readonly DiagnosticDescriptor UnsettableParameter = new(
        "NODE023",
        "Parameter that nothing can set",
        "Nothing can set the parameter '{0}': {1}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE023"),
        helpLinkUri: Help.Link("NODE023")
    );

    public static readonly DiagnosticDescriptor InvalidInternal = new(
        "NODE024",
        "Internal parameter that a graph could set",
        "The parameter '{0}' is [{1}], so it cannot also be [{2}]. Remove one.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE024"),
        helpLinkUri: Help.Link("NODE024")
    );

    public static readonly DiagnosticDescriptor InvalidDefault = new(
        "NODE025",
        "Default breaks its constraints",
        "The default of {0}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE025"),
        helpLinkUri: Help.Link("NODE025")
    );

    public static readonly DiagnosticDescriptor MisplacedConstraint = new(
        "NODE026",
        "Constraint does not fit the type",
        "[{0}] does not fit '{1}': {2}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE026"),
        helpLinkUri: Help.Link("NODE026")
    );

    public static readonly DiagnosticDescriptor MutablePort = new(
        "NODE027",
        "Mutable port type",
        "'{0}' has the mutable type '{1}', so its value is copied for each port that reads it.{2}",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE027"),
        helpLinkUri: Help.Link("NODE027")
    );

    public static readonly DiagnosticDescriptor UnknownDefault = new(
        "NODE028",
        "Default cannot be known",
        "'{0}' is declared in another assembly, where its initializer cannot be seen, so it counts as required. "
            + "Mark it [DefaultValue] or required.",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE028"),
        helpLinkUri: Help.Link("NODE028")
    );

    public static readonly DiagnosticDescriptor EmptyRange = new(
        "NODE029",
        "Minimum above maximum",
        "No value of '{0}' can meet its constraints: {1}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE029"),
        helpLinkUri: Help.Link("NODE029")
    );

    public static readonly DiagnosticDescriptor InvalidPattern = new(
        "NODE030",
        "Invalid pattern",
        "The pattern '{0}' is not a valid ECMA-262 regular expression: {1}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE030"),
        helpLinkUri: Help.Link("NODE030")
    );

    public static readonly DiagnosticDescriptor UnsupportedValidation = new(
        "NODE031",
        "Validation attribute is not honoured",
        "[{0}] would not be enforced: {1}. Use a supported constraint, or implement IRecordRule.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE031"),
        helpLinkUri: Help.Link("NODE031")
    );

    public static readonly DiagnosticDescriptor InvalidPortName = new(
        "NODE032",
        "Invalid port name",
        "'{0}' cannot be a port's name. A name is not empty, and holds no dot or white space.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE032"),
        helpLinkUri: Help.Link("NODE032")
    );

    public static readonly DiagnosticDescriptor ConstantParameter = new(
        "NODE033",
        "Parameter is always its default",
        "The parameter '{0}' is neither [Connectable] nor [Configurable], so a graph can never set it. Add either, or both.",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE033"),
        helpLinkUri: Help.Link("NODE033")
    );

    public static readonly DiagnosticDescriptor LostState = new(
        "NODE034",
        "Type cannot be rebuilt from JSON",
        "'{0}' has the type '{1}', which cannot be rebuilt from JSON: {2}. It passes as itself within a run, "
            + "but not from config or after a pause. {3}.",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE034"),
        helpLinkUri: Help.Link("NODE034")
    );

    public static readonly DiagnosticDescriptor IgnoredJsonAttribute = new(
        "NODE035",
        "JSON attribute is not honoured",
        "[{0}] on '{1}' is not honoured: {2}",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE035"),
        helpLinkUri: Help.Link("NODE035")
    );

    public static readonly DiagnosticDescriptor GeneratedMembers = new(
        "NODE036",
        "Port type has generated members",
        "The type of the port '{0}' of '{1}' has members or a converter from another source generator, which this generator cannot see. "
            + "Move that type to a project that this one references, or give it a converter with [assembly: NodeConverter].",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE036"),
        helpLinkUri: Help.Link("NODE036")
    );

    public static readonly DiagnosticDescriptor UnappliedConverter = new(
        "NODE037",
        "Converter is not applied",
        "[{0}] on '{1}' is not applied, because the type loses nothing without it. To apply it, add {2}.",
        Category,
        DiagnosticSeverity.Info,
        isEnabledByDefault: true,
        description: Help.Description("NODE037"),
        helpLinkUri: Help.Link("NODE037")
    );

    public static readonly DiagnosticDescriptor InvalidConverter = new(
        "NODE038",
        "Invalid converter",
        "This [NodeConverter] cannot be used: {0}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE038"),
        helpLinkUri: Help.Link("NODE038")
    );

    public static readonly DiagnosticDescriptor SharedPort = new(
        "NODE039",
        "Port value cannot be copied",
        "'{0}' has the type '{1}', with a mutable part that can be neither copied nor rebuilt from JSON ({2}). All nodes that read it "
            + "share that part. Pass an immutable record, or give the type a converter with [assembly: NodeConverter].",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE039"),
        helpLinkUri: Help.Link("NODE039")
    );

    public static readonly DiagnosticDescriptor BreakingChange = new(
        "NODE040",
        "Breaking change",
        "The node '{0}' breaks graphs written for version {1}: {2}. Undo that, or raise the node's major version.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE040"),
        helpLinkUri: Help.Link("NODE040")
    );

    public static readonly DiagnosticDescriptor RemovedNode = new(
        "NODE041",
        "Locked node is gone",
        "The node '{0}' is in nodes.lock.json, but no node has that id or alias any more. "
            + "Restore it, list it in Aliases, or remove its entry.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE041"),
        helpLinkUri: Help.Link("NODE041"),
        customTags: WellKnownDiagnosticTags.CompilationEnd
    );

    public static readonly DiagnosticDescriptor UnreadableLockFile = new(
        "NODE042",
        "Lock file cannot be read",
        "{0}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE042"),
        helpLinkUri: Help.Link("NODE042"),
        customTags: WellKnownDiagnosticTags.CompilationEnd
    );

    public static readonly DiagnosticDescriptor SharedDbContext = new(
        "NODE043",
        "DbContext is shared between calls",
        "This '{0}' is shared by {1}, so calls that overlap fail, and a retry saves the failed attempt's changes too. "
            + "Take it from context.CallServices, or use an IDbContextFactory.",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE043"),
        helpLinkUri: Help.Link("NODE043")
    );

    public static readonly DiagnosticDescriptor InvalidMethod = new(
        "NODE044",
        "Method cannot be a node",
        "The method '{0}' cannot be a node: {1}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE044"),
        helpLinkUri: Help.Link("NODE044")
    );

    public static readonly DiagnosticDescriptor InvalidEvent = new(
        "NODE050",
        "Invalid event type",
        "'{0}' cannot be an event: {1}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE050"),
        helpLinkUri: Help.Link("NODE050")
    );

    public static readonly DiagnosticDescriptor InvalidExtension = new(
        "NODE051",
        "Invalid extension",
        "'{0}' cannot be an extension: {1}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE051"),
        helpLinkUri: Help.Link("NODE051")
    );

    public static readonly DiagnosticDescriptor UndeclaredPermission = new(
        "NODE052",
        "Permission is not declared",
        "'{0}' needs the permission '{1}'. Add it to the Permissions of [NodeExtension].",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE052"),
        helpLinkUri: Help.Link("NODE052")
    );

    public static readonly DiagnosticDescriptor UnusedPermission = new(
        "NODE053",
        "Permission is not used",
        "Nothing here is known to need the permission '{0}'. Remove it, unless a library uses it for you.",
        Category,
        Warning,
        isEnabledByDefault: true,
        description: Help.Description("NODE053"),
        helpLinkUri: Help.Link("NODE053"),
        customTags: WellKnownDiagnosticTags.CompilationEnd
    );

    public static readonly DiagnosticDescriptor SeveralExtensions = new(
        "NODE054",
        "Several extensions in one project",
        "Both '{0}' and '{1}' are extensions, and a project can hold only one. Move one to a project of its own.",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE054"),
        helpLinkUri: Help.Link("NODE054")
    );

    public static readonly DiagnosticDescriptor InvalidOwner = new(
        "NODE055",
        "Invalid model owner",
        "'{0}' cannot be a model owner: {1}",
        Category,
        Error,
        isEnabledByDefault: true,
        description: Help.Description("NODE055"),
        helpLinkUri: Help.Link("NODE055")
    );
}
