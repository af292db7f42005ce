using System.CommandLine;
using System.Globalization;
using System.Reflection;
using NodeSdk.CommandLine;

namespace NodeSdk.Tool;

/// <summary>Prints the manual's page about a diagnostic. The pages are embedded, so this needs no network.</summary>
internal sealed class ExplainCommand : Command
{
    private const string CodePrefix = "NODE";
    private const string ResourcePrefix = "diagnostics/";

    private static readonly Assembly Resources = typeof(ExplainCommand).Assembly;

    private readonly Terminal _terminal;
    private readonly Argument<string?> _code = new("code")
    {
        Description = "A code such as NODE104. Leave it out to list them all.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public ExplainCommand(Terminal terminal)
        : base("explain", "Say what a diagnostic means, and how to fix it.")
    {
        _terminal = terminal;
        Add(_code);
        SetAction(Explain);
    }

    private static string[] ListCodes() =>
        [
            .. Resources
                .GetManifestResourceNames()
                .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
                .Select(name => name[ResourcePrefix.Length..])
                .Order(StringComparer.Ordinal),
        ];

    private static string ReadPage(string code)
    {
        using var reader = new StreamReader(Resources.GetManifestResourceStream(ResourcePrefix + code)!);
        return TerminalMarkdown.ToText(reader.ReadToEnd());
    }

    /// <summary>Accepts any letter case, a bare number, and the colon that comes along when a code is copied from a message.</summary>
    private static string Normalize(string given)
    {
        string code = given.Trim().TrimEnd(':').ToUpperInvariant();
        string digits = code.StartsWith(CodePrefix, StringComparison.Ordinal) ? code[CodePrefix.Length..] : code;
        bool isNumber = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return isNumber ? CodePrefix + number.ToString("D3", CultureInfo.InvariantCulture) : code;
    }

    private void Explain(ParseResult parsed)
    {
        string[] codes = ListCodes();
        if (parsed.GetValue(_code) is not { } given)
        {
            foreach (string known in codes)
            {
                _terminal.Out.WriteLine(ReadPage(known).Split('\n')[0]);
            }

            return;
        }

        string code = Normalize(given);
        if (!codes.Contains(code))
        {
            throw new UserErrorException($"error: There is no diagnostic {Phrases.Quote(given)}. 'nodesdk explain' lists them all.");
        }

        _terminal.Out.Write(ReadPage(code));
    }
}
