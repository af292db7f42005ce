namespace NodeSdk.Generators.Model;

/// <summary>Where an assembly's catalog class goes. The namespace is empty for the global one.</summary>
internal sealed record CatalogName(string AssemblyName, string Namespace, string ClassName)
{
    public string FullName => Namespace.Length == 0 ? ClassName : $"{Namespace}.{ClassName}";
}

/// <summary>An assembly's catalog: its own nodes and declarations, by the names of their classes, and the catalogs of the libraries that it references.</summary>
internal sealed record CatalogModel(
    CatalogName Name,
    EquatableArray<string> Nodes,
    EquatableArray<string> Declarations,
    EquatableArray<string> Libraries
);
