using System.Globalization;
using System.Text.RegularExpressions;
using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>A JSON Schema <c>pattern</c>: an unanchored ECMA-262 regular expression over code points, run on .NET's engine.</summary>
internal sealed class EcmaPattern(string source)
{
    private const int MaxCachedRegexes = 4;

    private string? _translation;

    /// <summary>
    /// One regex for each timeout in use, since a regex's timeout is fixed when it is made. There is nearly always just one.
    /// </summary>
    private volatile Regex[] _regexes = [];

    public string Source => source;

    /// <summary>Returns the reason why the pattern cannot be used, or null if it can.</summary>
    public string? FindFault()
    {
        try
        {
            RegexFor(GraphLimits.Default.RegexTimeout);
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

    /// <summary>Tests whether the pattern matches anywhere in the text.</summary>
    /// <exception cref="PatternTimeoutException">The match took longer than <paramref name="timeout"/>.</exception>
    public bool IsMatch(string text, TimeSpan timeout)
    {
        try
        {
            return RegexFor(timeout).IsMatch(text);
        }
        catch (RegexMatchTimeoutException)
        {
            string milliseconds = timeout.TotalMilliseconds.ToString(CultureInfo.InvariantCulture);
            throw new PatternTimeoutException(
                $"took longer than the limit of {milliseconds} ms ({nameof(GraphLimits.RegexTimeout)}) to match {Wording.Quote(source)}"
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

        _translation ??= PatternTranslator.Translate(source);
        var regex = new Regex(_translation, RegexOptions.CultureInvariant, timeout);
        _regexes = [regex, .. _regexes.Take(MaxCachedRegexes - 1)];
        return regex;
    }
}
