using System.CommandLine;
using System.Globalization;
using NodeSdk.Values;

namespace NodeSdk.CommandLine;

/// <summary><c>--limit NAME=VALUE</c>, with the names that the messages about limits give.</summary>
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

    public GraphLimits Apply(GraphLimits limits, ParseResult parsed) => (parsed.GetValue(this) ?? []).Aggregate(limits, Apply);

    private static GraphLimits Apply(GraphLimits limits, string setting)
    {
        if (
            setting.Split('=', StringSplitOptions.TrimEntries) is not [string name, string text]
            || !int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value)
        )
        {
            throw new UserErrorException(
                $"error: --limit takes a name and a whole number, as in MaxNodes=500000, not {Wording.Quote(setting)}."
            );
        }

        try
        {
            return Setters.TryGetValue(name, out Func<GraphLimits, int, GraphLimits>? set)
                ? set(limits, value)
                : throw new UserErrorException(
                    $"error: There is no limit {Wording.Quote(name)}.{NearestName.SuggestOrList(name, Setters.Keys, "The limits are")}"
                );
        }
        catch (ArgumentOutOfRangeException e)
        {
            throw new UserErrorException($"error: {e.Message}");
        }
    }
}
