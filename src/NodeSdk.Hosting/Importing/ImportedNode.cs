namespace NodeSdk.Hosting.Importing;

/// <summary>A converted node, as far as its edges need to know it. One of an unmapped type has no <paramref name="Mapping"/>.</summary>
internal sealed record ImportedNode(string Id, TypeMapping? Mapping)
{
    public string OutputName(string foreignName) => Mapping?.OutputName(foreignName) ?? foreignName;

    public string ParameterName(string foreignName) => Mapping?.ParameterName(foreignName) ?? foreignName;
}
