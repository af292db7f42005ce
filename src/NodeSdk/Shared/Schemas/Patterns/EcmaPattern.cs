using System.Globalization;
using System.Text.RegularExpressions;
using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>A JSON Schema <c>pattern</c>: an unanchored ECMA-262 regular expression over code points, run on .NET's engine.</summary>
internal sealed class EcmaPattern(string source)
{
    private string? _translation;

    /// <summary>A timeout is fixed when a regex is made, so there is one for each timeout in use: nearly always one.</summary>
    private volatile Regex[] _regexes = [];

    public string Source => source;

    /// <summary>Why the pattern cannot be used, or null.</summary>
    public string? FindFault()
    {
        try
        {
            _ = RegexFor(GraphLimits.Default.RegexTimeout);
            return null;
        }
        catch (FormatException e)
        {
            return e.Message;
        }
        catch (ArgumentException e)
        {
            // .NET quotes the translated pattern, which the author has never seen, before the reason.
            return e.Message[(e.Message.LastIndexOf(". ", StringComparison.Ordinal) + 1)..].Trim();
        }
    }

    /// <exception cref="PatternTimeoutException">The match took longer than <paramref name="timeout"/>.</exception>
    public bool IsMatch(string text, TimeSpan timeout)
    {
        try
        {
            return RegexFor(timeout).IsMatch(text);
        }
        catch (RegexMatchTimeoutException)
        {
            throw new PatternTimeoutException(
                $"took longer than the limit of {timeout.TotalMilliseconds.ToString(CultureInfo.InvariantCulture)} ms ({nameof(GraphLimits.RegexTimeout)}) to match {Wording.Quote(source)}"
            );
        }
    }

    private Regex RegexFor(TimeSpan timeout)
    {
        foreach (Regex known in _regexes)
        {
            if (known.MatchTimeout == timeout)
            {
                return known;
            }
        }

        var regex = new Regex(_translation ??= PatternTranslator.Translate(source), RegexOptions.CultureInvariant, timeout);
        _regexes = [regex, .. _regexes.Take(3)];
        return regex;
    }
}

/// <summary>Ends a check at once, so that a list of hostile strings costs one timeout rather than one each.</summary>
internal sealed class PatternTimeoutException(string problem) : Exception(problem);
