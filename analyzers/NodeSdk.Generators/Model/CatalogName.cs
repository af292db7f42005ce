namespace NodeSdk.Generators.Model;

/// <summary>The name of an assembly's catalog class. The namespace is empty for the global one.</summary>
internal sealed record CatalogName(string AssemblyName, string Namespace, string ClassName)
{
    public string FullName => Namespace.Length == 0 ? ClassName : $"{Namespace}.{ClassName}";
}
