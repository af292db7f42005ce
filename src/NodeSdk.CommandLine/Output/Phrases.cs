using NodeSdk.Values;

namespace NodeSdk.CommandLine;

/// <summary>Lets the tool's commands word the parts of a message just as the runtime does.</summary>
internal static class Phrases
{
    /// <summary>Returns a name in quotes, shortened and on one line.</summary>
    public static string Quote(string name) => Wording.Quote(name);

    /// <summary>Returns a number and its noun, such as "1 run" or "2 runs".</summary>
    public static string Count(long count, string noun) => Wording.Count(count, noun);

    /// <summary>Returns the text with its control characters made harmless.</summary>
    public static string OneLine(string text) => Wording.OneLine(text);

    /// <summary>Suggests the nearest candidate in a sentence or, if none is near, lists them after <paramref name="lead"/>.</summary>
    public static string SuggestOrList(string name, IEnumerable<string> candidates, string lead) =>
        NearestName.SuggestOrList(name, candidates, lead);
}
