using System.Text;
using System.Text.RegularExpressions;
using NodeSdk.Values;

namespace NodeSdk.Generators.Parsing;

/// <summary>Checks the spelling of ids, versions, colours and addresses, and proposes a repair for a wrong one.</summary>
internal static class NodeIds
{
    public const string DefaultVersion = "1.0.0";

    private const string Number = "(0|[1-9][0-9]{0,8})";
    private const string PreRelease = "(0|[1-9][0-9]*|[0-9]*[A-Za-z-][0-9A-Za-z-]*)";

    private static readonly Regex Version = new(
        $@"^{Number}\.{Number}\.{Number}(-{PreRelease}(\.{PreRelease})*)?(\+[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*)?\z"
    );
    private static readonly Regex Color = new(@"^#([0-9a-fA-F]{3}){1,2}\z");
    private static readonly Regex Word = new(@"^[a-z0-9_-]+\z");

    public static bool IsVersion(string text) => Version.IsMatch(text);

    public static bool IsColor(string text) => Color.IsMatch(text);

    public static bool IsWebAddress(string text) => Uri.TryCreate(text, UriKind.Absolute, out Uri? uri) && uri.Scheme is "http" or "https";

    /// <summary>Whether a text can be the name of a category or a shape.</summary>
    public static bool IsWord(string text) => Word.IsMatch(text);

    /// <summary>Returns the nearest well-formed id. The fallbacks stand in for a part that is missing.</summary>
    public static string RepairId(string id, string fallbackNamespace, string fallbackName)
    {
        int separator = id.Contains(':') ? id.IndexOf(':') : id.IndexOfAny(['.', '/']);
        string givenNamespace = separator < 0 ? "" : id[..separator];
        string space = Slug(givenNamespace) ?? Slug(fallbackNamespace) ?? "my";
        string name = Slug(id[(separator + 1)..]) ?? Slug(fallbackName) ?? "node";
        return $"{space}:{name}";
    }

    public static string RepairVersion(string version)
    {
        IEnumerable<string> numbers = Regex
            .Matches(version, "[0-9]{1,9}")
            .Cast<Match>()
            .Select(match => match.Value.TrimStart('0').PadLeft(1, '0'));
        return string.Join(".", numbers.DefaultIfEmpty("1").Concat(["0", "0"]).Take(3));
    }

    private static string? Slug(string text)
    {
        var slug = new StringBuilder();
        foreach (char c in Wording.Humanize(text).ToLowerInvariant())
        {
            if (c is (>= 'a' and <= 'z') or (>= '0' and <= '9'))
            {
                slug.Append(c);
            }
            else if (slug is [.., not '-'])
            {
                slug.Append('-');
            }
        }

        return slug.Length > 0 ? slug.ToString().TrimEnd('-') : null;
    }
}
