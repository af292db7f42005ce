namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>One member of a random class or struct.</summary>
internal sealed record RandomMember(string Name, Shape Shape, Storage Storage)
{
    /// <summary>The type as the declaration has it, which may name a type parameter.</summary>
    public string TypeName { get; init; } = Shape.Name;

    public string[] Attributes { get; init; } = [];

    /// <summary>The expression for what it holds if nothing sets it, or null if it has no default.</summary>
    public string? Default { get; init; }

    /// <summary>The name of the parameter that gives it its value.</summary>
    public string Parameter => char.ToLowerInvariant(Name[0]) + Name[1..];

    /// <summary>The name by which its own type assigns to it.</summary>
    public string Target => Storage is Storage.IncludedField or Storage.HiddenField ? "_" + Parameter : Name;

    public bool IsPrivate => Storage is Storage.IncludedSetter or Storage.IncludedField or Storage.PrivateSetter or Storage.HiddenField;

    public string AsPositional() =>
        $"{string.Concat(Attributes.Select(one => $"[property: {one}] "))}{TypeName} {Name}{(Default is null ? "" : $" = {Default}")}";

    public string AsDeclaration(bool inStruct)
    {
        string attributes = string.Concat(Attributes.Select(one => $"[{one}] "));
        string? initial = Default ?? (inStruct || Shape.IsValueType || Shape.IsNullable ? null : "default!");
        string initializer = initial is null ? "" : $" = {initial};";
        string fieldEnd = initial is null ? ";" : initializer;
        string peek = $"public {TypeName} Peek{Name}() => {Target};";
        return attributes
            + Storage switch
            {
                Storage.Argument => $"public {TypeName} {Name} {{ get; }}",
                Storage.Init => $"public {TypeName} {Name} {{ get; init; }}{initializer}",
                Storage.Required => $"public required {TypeName} {Name} {{ get; init; }}",
                Storage.Setter => $"public {TypeName} {Name} {{ get; set; }}{initializer}",

                Storage.Field => $"public {TypeName} {Name}{fieldEnd}",
                Storage.IncludedSetter => $"[JsonInclude] public {TypeName} {Name} {{ get; private set; }}{initializer}",
                Storage.IncludedField => $"[JsonInclude] private {TypeName} {Target}{fieldEnd} {peek}",
                Storage.PrivateSetter => $"public {TypeName} {Name} {{ get; private set; }}{initializer}",
                Storage.HiddenField => $"private {TypeName} {Target}{fieldEnd} {peek}",
                _ => $"public {TypeName} {Name} {{ get; }} = {Default};",
            };
    }
}

/// <summary>How a member is declared, and so how it gets its value.</summary>
internal enum Storage
{
    Argument,
    Init,
    Required,
    Setter,

    Field,
    IncludedSetter,
    IncludedField,
    GetOnlyCollection,
    PrivateSetter,
    HiddenField,
}
