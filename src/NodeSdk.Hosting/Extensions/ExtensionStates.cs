using NodeSdk.Checking;
using NodeSdk.Graphs;

namespace NodeSdk.Hosting.Extensions;

/// <summary>What an operator has decided about one extension.</summary>
internal sealed record ExtensionState(bool IsEnabled, string[] Approved)
{
    /// <summary>Differs after each enabling, so a host knows to try again even if it never saw the extension disabled.</summary>
    public string? EnabledAt { get; init; }

    public ExtensionState Switched(bool isOn) =>
        this with
        {
            IsEnabled = isOn,
            EnabledAt = isOn ? DateTime.UtcNow.ToString("O") : EnabledAt,
        };
}

/// <summary>A folder's <c>extensions.json</c>, which says which extensions are disabled and what each may do.</summary>
internal static class ExtensionStates
{
    private const int CurrentFormat = 1;

    public static string PathIn(string folder) => Path.Combine(folder, "extensions.json");

    /// <exception cref="GraphException">The file cannot be read, or has errors.</exception>
    public static ExtensionState Read(string folder, string id) =>
        ReadAll(folder).GetValueOrDefault(id) ?? new ExtensionState(IsEnabled: true, []);

    /// <summary>Sets the state of one extension or, with null, forgets it.</summary>
    public static void Write(string folder, string id, ExtensionState? state)
    {
        Dictionary<string, ExtensionState> all = ReadAll(folder);
        _ = state is null ? all.Remove(id) : (all[id] = state).IsEnabled;
        NodeValue extensions = NodeValue.CreateObject(all.Select(entry => (entry.Key, Describe(entry.Value))));
        OutputFiles.Replace(
            PathIn(folder),
            NodeValue.CreateObject(("formatVersion", CurrentFormat), ("extensions", extensions)).ToJsonString(indented: true) + "\n"
        );
    }

    private static NodeValue Describe(ExtensionState state)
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
        (Problems problems, Dictionary<string, ExtensionState> all) = (file.StartProblems(), []);
        NodeValue entries = FormatVersion.IsReadable(file.Root, CurrentFormat, problems)
            ? new KeyedObject(file.Root, "the states of extensions", ["formatVersion", "extensions"], problems).Optional(
                "extensions",
                NodeValueKind.Object
            )
            : default;
        foreach (Member entry in entries.Members)
        {
            var state = new KeyedObject(entry.Value, "an extension's state", ["enabled", "approved", "enabledAt"], problems);
            all[entry.Name] = new ExtensionState(
                state.Optional("enabled", NodeValueKind.Boolean) is { IsNull: true } or { IsTrue: true },
                [.. state.Optional("approved", NodeValueKind.Array).Items.Select(item => item.Text).OfType<string>()]
            )
            {
                EnabledAt = state.Optional("enabledAt", NodeValueKind.String).Text,
            };
        }

        return problems.HasErrors ? throw new GraphException(problems.Locate()) : all;
    }
}
