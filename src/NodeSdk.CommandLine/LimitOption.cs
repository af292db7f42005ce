using System.CommandLine;
using System.Globalization;
using NodeSdk.Values;

namespace NodeSdk.CommandLine;

/// <summary>The flag <c>--limit NAME=VALUE</c>. Its names are the ones that messages about limits give.</summary>
internal sealed class LimitOption : Option<string[]>
{
    private static readonly Dictionary<string, Func<GraphLimits, int, GraphLimits>> Setters = new(StringComparer.OrdinalIgnoreCase)
    {
        [nameof(GraphLimits.MaxGraphBytes)] = (limits, value) => limits with { MaxGraphBytes = value },
        [nameof(GraphLimits.MaxNodes)] = (limits, value) => limits with { MaxNodes = value },
        [nameof(GraphLimits.MaxJsonDepth)] = (limits, value) => limits with { MaxJsonDepth = value },
        [nameof(GraphLimits.MaxGraphDepth)] = (limits, value) => limits with { MaxGraphDepth = value },
        [nameof(GraphLimits.MaxRounds)] = (limits, value) => limits with { MaxRounds = value },
        [nameof(GraphLimits.MaxInputBytes)] = (limits, value) => limits with { MaxInputBytes = value },
        [nameof(GraphLimits.MaxConcurrency)] = (limits, value) => limits with { MaxConcurrency = value },
        [nameof(GraphLimits.RegexTimeout)] = (limits, value) => limits with { RegexTimeout = TimeSpan.FromMilliseconds(value) },
        [nameof(GraphLimits.CancellationGrace)] = (limits, value) => limits with { CancellationGrace = TimeSpan.FromMilliseconds(value) },
    };

    public LimitOption()
        : base("--limit")
    {
        Description = $"Changes a limit; times are in milliseconds. The names are {string.Join(", ", Setters.Keys)}.";
        HelpName = "NAME=VALUE";
        Recursive = true;
    }

    /// <summary>Returns the limits with each <c>--limit</c> applied in turn.</summary>
    public GraphLimits Apply(GraphLimits limits, ParseResult parsed)
    {
        foreach (string setting in parsed.GetValue(this) ?? [])
        {
            limits = ApplySetting(limits, setting);
        }

        return limits;
    }

    private static GraphLimits ApplySetting(GraphLimits limits, string setting)
    {
        string[] parts = setting.Split('=', StringSplitOptions.TrimEntries);
        if (parts is not [string name, string text] || !int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value))
        {
            throw new UserErrorException(
                $"error: --limit takes a name and a whole number, as in MaxNodes=500000, not {Wording.Quote(setting)}."
            );
        }

        if (!Setters.TryGetValue(name, out Func<GraphLimits, int, GraphLimits>? set))
        {
            string suggestion = NearestName.SuggestOrList(name, Setters.Keys, "The limits are");
            throw new UserErrorException($"error: There is no limit {Wording.Quote(name)}.{suggestion}");
        }

        try
        {
            return set(limits, value);
        }
        catch (ArgumentOutOfRangeException e)
        {
            throw new UserErrorException($"error: {e.Message}");
        }
    }
}
