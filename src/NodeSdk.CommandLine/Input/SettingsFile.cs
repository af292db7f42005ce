using NodeSdk.Checking;
using NodeSdk.Graphs;

namespace NodeSdk.CommandLine;

/// <summary>Reads a JSON file of settings, in any encoding that a graph file may have.</summary>
internal static class SettingsFile
{
    /// <summary>Returns the file's text as UTF-8.</summary>
    /// <exception cref="GraphException">It cannot be read, or is not JSON.</exception>
    /// <exception cref="UserErrorException">It is not an object, or repeats a key.</exception>
    public static byte[] Read(string path)
    {
        JsonFile file = InputFiles.LoadJson(path, GraphLimits.Default);
        if (file is not { Root.Kind: NodeValueKind.Object, RepeatedKeys: [] })
        {
            throw UserErrorException.InFile(path, "Settings are a JSON object, with no key twice.");
        }

        return file.Utf8.ToArray();
    }
}
