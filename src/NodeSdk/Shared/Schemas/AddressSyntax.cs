namespace NodeSdk.Schemas;

/// <summary>
/// The syntax of email addresses (RFC 5321), URIs (RFC 3986) and UUIDs. .NET's own parsers repair what these must refuse.
/// </summary>
internal static class AddressSyntax
{
    private const string UriPunctuation = "-._~!$&'()*+,;=";

    public static bool IsUuid(ReadOnlySpan<char> text)
    {
        if (text.Length != 36)
        {
            return false;
        }

        for (int i = 0; i < text.Length; i++)
        {
            bool fits = i is 8 or 13 or 18 or 23 ? text[i] == '-' : Uri.IsHexDigit(text[i]);
            if (!fits)
            {
                return false;
            }
        }

        return true;
    }

    public static bool IsEmail(ReadOnlySpan<char> text)
    {
        int at = text.LastIndexOf('@');
        return at >= 0 && IsMailbox(text[..at]) && IsMailDomain(text[(at + 1)..]);
    }

    public static bool IsUri(ReadOnlySpan<char> text)
    {
        int colon = text.IndexOf(':');
        if (colon < 1 || !IsLetter(text[0]) || !IsMadeOf(text[..colon], "+-."))
        {
            return false;
        }

        text = text[(colon + 1)..];
        if (text is ['/', '/', .. var rest])
        {
            int delimiter = rest.IndexOfAny('/', '?', '#');
            int end = delimiter < 0 ? rest.Length : delimiter;
            if (!IsAuthority(rest[..end]))
            {
                return false;
            }

            text = rest[end..];
        }

        return text.IndexOf('#') == text.LastIndexOf('#') && IsEscaped(text, UriPunctuation + ":@/?#%");
    }

    private static bool IsMailbox(ReadOnlySpan<char> text) =>
        text is ['"', .. var quoted, '"'] ? IsQuotedText(quoted) : AreLabels(text, "!#$%&'*+-/=?^_`{|}~", isDomain: false);

    private static bool IsMailDomain(ReadOnlySpan<char> text) =>
        text switch
        {
            ['[', 'I', 'P', 'v', '6', ':', .. var address, ']'] => IsIPv6(address),
            ['[', .. var address, ']'] => IsIPv4(address),
            _ => AreLabels(text, "-", isDomain: true),
        };

    private static bool IsAuthority(ReadOnlySpan<char> text)
    {
        int at = text.LastIndexOf('@');
        ReadOnlySpan<char> hostName = text[(at + 1)..];
        int port = hostName.LastIndexOf(':');
        if (port > hostName.LastIndexOf(']'))
        {
            if (!hostName[(port + 1)..].TrimStart("0123456789".AsSpan()).IsEmpty)
            {
                return false;
            }

            hostName = hostName[..port];
        }

        ReadOnlySpan<char> userInfo = text[..Math.Max(at, 0)];
        if (!IsEscaped(userInfo, UriPunctuation + ":%"))
        {
            return false;
        }

        return hostName is ['[', .. var address, ']'] ? IsIPv6(address) : IsEscaped(hostName, UriPunctuation + "%");
    }

    private static bool IsIPv4(ReadOnlySpan<char> text)
    {
        string[] parts = text.ToString().Split('.');
        return parts.Length == 4 && parts.All(IsOctet);
    }

    private static bool IsIPv6(ReadOnlySpan<char> text) =>
        IsMadeOf(text, ":.") && Uri.CheckHostName(text.ToString()) == UriHostNameType.IPv6;

    private static bool IsOctet(string text) =>
        text.Length is >= 1 and <= 3 && text.All(c => c is >= '0' and <= '9') && byte.TryParse(text, out _);

    /// <summary>Whether the text has only letters, digits and the given punctuation, with two hexadecimal digits after each %.</summary>
    private static bool IsEscaped(ReadOnlySpan<char> text, string punctuation)
    {
        if (!IsMadeOf(text, punctuation))
        {
            return false;
        }

        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '%' && !(i + 2 < text.Length && Uri.IsHexDigit(text[i + 1]) && Uri.IsHexDigit(text[i + 2])))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the text may stand between quotes: printable ASCII, with a backslash before any quote or backslash.</summary>
    private static bool IsQuotedText(ReadOnlySpan<char> text)
    {
        bool isEscaped = false;
        foreach (char c in text)
        {
            if (c is < ' ' or > '~' || (c == '"' && !isEscaped))
            {
                return false;
            }

            isEscaped = c == '\\' && !isEscaped;
        }

        return !isEscaped;
    }

    /// <summary>Whether the text is non-empty labels separated by dots. A domain's labels do not start or end with a hyphen.</summary>
    private static bool AreLabels(ReadOnlySpan<char> text, string punctuation, bool isDomain)
    {
        while (true)
        {
            int dot = text.IndexOf('.');
            ReadOnlySpan<char> label = dot < 0 ? text : text[..dot];
            bool valid = !label.IsEmpty && IsMadeOf(label, punctuation) && !(isDomain && label is ['-', ..] or [.., '-']);
            if (!valid || dot < 0)
            {
                return valid;
            }

            text = text[(dot + 1)..];
        }
    }

    private static bool IsMadeOf(ReadOnlySpan<char> text, string punctuation)
    {
        foreach (char c in text)
        {
            if (!IsLetter(c) && c is not (>= '0' and <= '9') && !punctuation.Contains(c))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsLetter(char c) => (c | 0x20) is >= 'a' and <= 'z';
}
