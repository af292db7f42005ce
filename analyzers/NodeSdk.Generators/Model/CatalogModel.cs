namespace NodeSdk.Generators.Model;

/// <summary>
/// An assembly's catalog: the class names of its own nodes and declarations, and those of the catalogs of the libraries that it
/// references.
/// </summary>
internal sealed record CatalogModel(
    CatalogName Name,
    EquatableArray<string> Nodes,
    EquatableArray<string> Declarations,
    EquatableArray<string> Libraries
);
