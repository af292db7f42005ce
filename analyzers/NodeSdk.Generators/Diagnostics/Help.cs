using System.Reflection;

namespace NodeSdk.Generators.Diagnostics;

/// <summary>Tells the reader of a diagnostic where to learn more about it.</summary>
internal static class Help
{
    /// <summary>The address that the build was given with <c>-p:RepositoryUrl=...</c>, or null. The SDK writes it as metadata.</summary>
    private static readonly string? RepositoryUrl = typeof(Help)
        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .FirstOrDefault(metadata => metadata.Key == "RepositoryUrl")
        ?.Value;

    public static string Description(string id) => $"Run 'nodesdk explain {id}' to see what causes this and how to fix it.";

    /// <summary>Returns the address of a diagnostic's page, or null if the build was not given the repository's address.</summary>
    public static string? Link(string id) => Link(id, RepositoryUrl);

    /// <summary>Returns the address of a diagnostic's page in a repository, or null unless that has an http or https address.</summary>
    public static string? Link(string id, string? repositoryUrl)
    {
        if (!Uri.TryCreate(repositoryUrl, UriKind.Absolute, out Uri? address) || address.Scheme is not ("http" or "https"))
        {
            return null;
        }

        string root = repositoryUrl!.Trim().TrimEnd('/');
        if (root.EndsWith(".git", StringComparison.Ordinal))
        {
            root = root.Remove(root.Length - ".git".Length);
        }

        return $"{root}/blob/main/docs/diagnostics/{id}.md";
    }
}
