using NodeSdk.Checking;
using NodeSdk.Graphs;

namespace NodeSdk.Hosting.Extensions;

/// <summary>Reads and writes a folder's <c>extensions.json</c>, which says which extensions are disabled and what each may do.</summary>
internal static class ExtensionStates
{
    private const int CurrentFormat = 1;

    public static string PathIn(string folder) => Path.Combine(folder, "extensions.json");

    /// <summary>Returns the state of one extension. One that the file does not list is enabled, with nothing approved.</summary>
    /// <exception cref="GraphException">The file cannot be read, or has errors.</exception>
    public static ExtensionState Read(string folder, string id) =>
        ReadAll(folder).GetValueOrDefault(id) ?? new ExtensionState(IsEnabled: true, []);

    /// <summary>Sets the state of one extension or, with null, forgets it.</summary>
    public static void Write(string folder, string id, ExtensionState? state)
    {
        Dictionary<string, ExtensionState> all = ReadAll(folder);
        if (state is null)
        {
            all.Remove(id);
        }
        else
        {
            all[id] = state;
        }

        NodeValue extensions = NodeValue.CreateObject(all.Select(entry => (entry.Key, ToJson(entry.Value))));
        NodeValue root = NodeValue.CreateObject(("formatVersion", CurrentFormat), ("extensions", extensions));
        OutputFiles.Replace(PathIn(folder), root.ToJsonString(indented: true) + "\n");
    }

    private static NodeValue ToJson(ExtensionState state)
    {
        NodeValue json = NodeValue.CreateObject(("enabled", state.IsEnabled), ("approved", ObjectBuilder.Strings(state.Approved)));
        return state.EnabledAt is null ? json : json.With("enabledAt", state.EnabledAt);
    }

    private static Dictionary<string, ExtensionState> ReadAll(string folder)
    {
        if (!File.Exists(PathIn(folder)))
        {
            return [];
        }

        JsonFile file = InputFiles.LoadJson(PathIn(folder), GraphLimits.Default);
        Problems problems = file.StartProblems();
        Dictionary<string, ExtensionState> all = [];
        if (FormatVersion.IsReadable(file.Root, CurrentFormat, problems))
        {
            var root = new KeyedObject(file.Root, "the states of extensions", ["formatVersion", "extensions"], problems);
            foreach (Member entry in root.Optional("extensions", NodeValueKind.Object).Members)
            {
                all[entry.Name] = ReadState(entry.Value, problems);
            }
        }

        if (problems.HasErrors)
        {
            throw new GraphException(problems.Locate());
        }

        return all;
    }

    private static ExtensionState ReadState(NodeValue json, Problems problems)
    {
        var state = new KeyedObject(json, "an extension's state", ["enabled", "approved", "enabledAt"], problems);
        NodeValue enabled = state.Optional("enabled", NodeValueKind.Boolean);
        string[] approved = [.. state.Optional("approved", NodeValueKind.Array).Items.Select(item => item.Text).OfType<string>()];
        string? enabledAt = state.Optional("enabledAt", NodeValueKind.String).Text;
        return new ExtensionState(IsEnabled: enabled.IsNull || enabled.IsTrue, approved) { EnabledAt = enabledAt };
    }
}
