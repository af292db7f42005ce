using System.Reflection;

namespace NodeSdk;

/// <summary>Finds the checkout that the tests were built from, and the public data sets that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = Metadata("RepositoryRoot");

    /// <summary>Returns a value that the test project's file gives its assembly.</summary>
    public static string Metadata(string key) =>
        typeof(Repository).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(a => a.Key == key).Value!;

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    public static string Shared(string relative) => PathOf(Path.Combine("..", "shared", relative));

    /// <summary>Returns the reason to skip a test if a data set is missing, and otherwise null.</summary>
    public static string? SkipWithout(string shared) =>
        Path.Exists(Shared(shared)) ? null : $"Needs ../shared/{shared} beside the checkout.";
}
