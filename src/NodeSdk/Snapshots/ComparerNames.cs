using System.Globalization;

namespace NodeSdk.Snapshots;

/// <summary>Names comparers for a snapshot, and finds those of .NET again by their names.</summary>
internal static class ComparerNames
{
    private const string Reference = "reference";
    private const string Ordinal = "ordinal";
    private const string OrdinalIgnoreCase = "ordinalIgnoreCase";
    private const string Culture = "culture";

    /// <summary>Returns a name that <see cref="Find"/> knows, or else the full name of the comparer's class.</summary>
    public static string Of(object comparer)
    {
        if (comparer is ReferenceEqualityComparer)
        {
            return Reference;
        }

        var ofText = comparer as IEqualityComparer<string?>;
        if (StringComparer.IsWellKnownOrdinalComparer(ofText, out bool ignoresCase))
        {
            return ignoresCase ? OrdinalIgnoreCase : Ordinal;
        }

        if (StringComparer.IsWellKnownCultureAwareComparer(ofText, out CompareInfo? culture, out CompareOptions options))
        {
            return string.Create(CultureInfo.InvariantCulture, $"{Culture}:{culture.Name}:{(int)options}");
        }

        return comparer.GetType().ToString();
    }

    /// <summary>Returns the comparer with a name, or null if that is not one of .NET's, or this machine lacks its culture.</summary>
    public static object? Find(string name) =>
        name.Split(':') switch
        {
            [Reference] => ReferenceEqualityComparer.Instance,
            [Ordinal] => StringComparer.Ordinal,
            [OrdinalIgnoreCase] => StringComparer.OrdinalIgnoreCase,
            [Culture, string culture, string options] => FindOfCulture(culture, options),
            _ => null,
        };

    private static StringComparer? FindOfCulture(string culture, string options)
    {
        if (!int.TryParse(options, CultureInfo.InvariantCulture, out int flags))
        {
            return null;
        }

        try
        {
            return CompareInfo.GetCompareInfo(culture).GetStringComparer((CompareOptions)flags);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
