namespace NodeSdk.Hosting.Importing;

/// <summary>Looks a foreign type up in the user's table, in the built-in one, and then in the catalog.</summary>
internal sealed class TypeMapper(TypeTable? userTypes, TypeTable builtIn, NodeCatalog catalog)
{
    public TypeMapping? Find(string foreignType) =>
        userTypes?.Find(foreignType, catalog) ?? builtIn.Find(foreignType, catalog) ?? FindInCatalog(foreignType);

    private TypeMapping? FindInCatalog(string id) =>
        catalog.Types.Find(id, major: null) is { } type ? new TypeMapping(type, Entry: NodeValue.Null) : null;
}
