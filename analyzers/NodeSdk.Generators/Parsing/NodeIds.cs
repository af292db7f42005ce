using System.Text;
using System.Text.RegularExpressions;
using NodeSdk.Values;

namespace NodeSdk.Generators.Parsing;

/// <summary>The spelling of ids, versions and colours, and the repair of what is spelled wrongly.</summary>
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

    /// <summary>The spelling of a category or a shape.</summary>
    public static bool IsWord(string text) => Word.IsMatch(text);

    /// <summary>The nearest well-formed id. The fallbacks stand in for a part that is missing.</summary>
    public static string RepairId(string id, string fallbackNamespace, string fallbackName)
    {
        int split = id.IndexOf(':') is >= 0 and int colon ? colon : id.IndexOfAny(['.', '/']);
        return $"{Slug(split < 0 ? "" : id[..split]) ?? Slug(fallbackNamespace) ?? "my"}:{Slug(id[(split + 1)..]) ?? Slug(fallbackName) ?? "node"}";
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
            slug.Append(
                c is (>= 'a' and <= 'z') or (>= '0' and <= '9') ? c
                : slug is [.., not '-'] ? '-'
                : ""
            );
        }

        return slug.ToString().TrimEnd('-') is { Length: > 0 } result ? result : null;
    }
}
