namespace NodeSdk.Generators.Model;

/// <summary>All that the emitters need to know of a node class. It holds no symbol or syntax, so an edit that changes none of it re-emits nothing.</summary>
/// <param name="ClassName">The class's name in generated code.</param>
/// <param name="DisplayName">The class's name in messages.</param>
/// <param name="AssemblyName">The assembly that declares it.</param>
/// <param name="Metadata">What its attribute says.</param>
/// <param name="Call">How to call it.</param>
/// <param name="Services">The arguments of its constructor.</param>
/// <param name="Parameters">What it takes.</param>
/// <param name="Outputs">What it gives.</param>
/// <param name="UsesObsolete">Whether generated code must name something obsolete.</param>
internal sealed record NodeModel(
    string ClassName,
    string DisplayName,
    string AssemblyName,
    NodeMetadata Metadata,
    CallModel Call,
    EquatableArray<ServiceModel> Services,
    PortsModel Parameters,
    PortsModel Outputs,
    bool UsesObsolete
);

internal sealed record NodeMetadata(string Id, string Version, string Category, string Label, string Icon, string Color)
{
    public string? Description { get; init; }

    public EquatableArray<string> Tags { get; init; }

    public EquatableArray<string> Aliases { get; init; }

    public string? DocsUrl { get; init; }

    public string? Shape { get; init; }

    public EquatableArray<string> SupportedShapes { get; init; }

    public bool IsUnsafeToRepeat { get; init; }

    public bool NeverRuns { get; init; }

    public bool IsDeprecated { get; init; }

    public string? DeprecationMessage { get; init; }
}

/// <summary>How a node is called. An explicit implementation can be reached only through its interface.</summary>
internal sealed record CallModel(bool IsAsync, bool IsExplicit)
{
    /// <summary>Whether another assembly can name the class and both its records.</summary>
    public bool IsPublic { get; init; }

    public bool IsPreparable { get; init; }
}

/// <summary>One argument of a node's constructor. <paramref name="Key"/> and <paramref name="Fallback"/> are C# expressions.</summary>
internal sealed record ServiceModel(ServiceKind Kind, string TypeName, string? Key = null, string? Fallback = null);

internal enum ServiceKind
{
    Required,
    Optional,

    /// <summary>An <c>ILogger&lt;T&gt;</c>; the type name is that of <c>T</c>.</summary>
    Logger,

    /// <summary>No service: the parameter's default is passed.</summary>
    Default,
}

/// <summary>A node's parameters or outputs: the record that holds the ports, and every record that their types contain.</summary>
internal sealed record PortsModel(RecordModel Root, EquatableArray<RecordModel> Records)
{
    public RecordModel RecordOf(TypeModel type) => Records.First(record => record.Key == type.RecordKey);

    /// <summary>Whether a node that is handed such a value could change it.</summary>
    public bool IsMutable(TypeModel type) => Reachable(type).Any(inner => inner.IsMutable);

    public bool IsRecursive(RecordModel record) =>
        record.Members.SelectMany(member => Reachable(member.Type)).Any(type => type.RecordKey == record.Key);

    /// <summary>The type, and every type within it.</summary>
    public IEnumerable<TypeModel> Reachable(TypeModel start)
    {
        HashSet<string> seen = [];
        Stack<TypeModel> pending = new([start]);
        while (pending.Count > 0)
        {
            TypeModel type = pending.Pop();
            yield return type;
            if (type.Element is { } element)
            {
                pending.Push(element);
            }
            else if (type.RecordKey is { } key && seen.Add(key))
            {
                foreach (MemberModel member in RecordOf(type).Members)
                {
                    pending.Push(member.Type);
                }
            }
        }
    }
}
