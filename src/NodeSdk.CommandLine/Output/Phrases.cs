using NodeSdk.Values;

namespace NodeSdk.CommandLine;

/// <summary>The parts of messages that the tool's commands word just as the runtime does.</summary>
internal static class Phrases
{
    /// <summary>A name in quotes, shortened and on one line.</summary>
    public static string Quote(string name) => Wording.Quote(name);

    /// <summary>A number and its noun, such as "1 run" or "2 runs".</summary>
    public static string Count(long count, string noun) => Wording.Count(count, noun);

    /// <summary>The text with its control characters made harmless.</summary>
    public static string OneLine(string text) => Wording.OneLine(text);

    /// <summary>A sentence that suggests the nearest candidate or, if none is near, lists them after <paramref name="lead"/>.</summary>
    public static string SuggestOrList(string name, IEnumerable<string> candidates, string lead) =>
        NearestName.SuggestOrList(name, candidates, lead);
}
