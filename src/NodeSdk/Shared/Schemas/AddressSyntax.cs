namespace NodeSdk.Schemas;

/// <summary>The syntax of email addresses (RFC 5321), URIs (RFC 3986) and UUIDs. .NET's own parsers repair what these must refuse.</summary>
internal static class AddressSyntax
{
    private const string UriPunctuation = "-._~!$&'()*+,;=";

    public static bool IsUuid(ReadOnlySpan<char> text)
    {
        bool valid = text.Length == 36;
        for (int i = 0; valid && i < text.Length; i++)
        {
            valid = i is 8 or 13 or 18 or 23 ? text[i] == '-' : Uri.IsHexDigit(text[i]);
        }

        return valid;
    }

    public static bool IsEmail(ReadOnlySpan<char> text)
    {
        int at = text.LastIndexOf('@');
        if (at < 0)
        {
            return false;
        }

        ReadOnlySpan<char> mailbox = text[..at],
            domain = text[(at + 1)..];
        return (mailbox is ['"', .. var quoted, '"'] ? IsQuotedText(quoted) : AreLabels(mailbox, "!#$%&'*+-/=?^_`{|}~", isDomain: false))
            && domain switch
            {
                ['[', 'I', 'P', 'v', '6', ':', .. var address, ']'] => IsIPv6(address),
                ['[', .. var address, ']'] => address.ToString().Split('.') is { Length: 4 } parts && parts.All(IsOctet),
                _ => AreLabels(domain, "-", isDomain: true),
            };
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
            int end = rest.IndexOfAny('/', '?', '#') is >= 0 and int found ? found : rest.Length;
            if (!IsAuthority(rest[..end]))
            {
                return false;
            }

            text = rest[end..];
        }

        return text.IndexOf('#') == text.LastIndexOf('#') && IsEscaped(text, UriPunctuation + ":@/?#%");
    }

    private static bool IsAuthority(ReadOnlySpan<char> text)
    {
        int at = text.LastIndexOf('@');
        ReadOnlySpan<char> host = text[(at + 1)..];
        int port = host.LastIndexOf(':');
        if (port > host.LastIndexOf(']'))
        {
            if (!host[(port + 1)..].TrimStart("0123456789".AsSpan()).IsEmpty)
            {
                return false;
            }

            host = host[..port];
        }

        return IsEscaped(text[..Math.Max(at, 0)], UriPunctuation + ":%")
            && (host is ['[', .. var address, ']'] ? IsIPv6(address) : IsEscaped(host, UriPunctuation + "%"));
    }

    private static bool IsIPv6(ReadOnlySpan<char> text) =>
        IsMadeOf(text, ":.") && Uri.CheckHostName(text.ToString()) == UriHostNameType.IPv6;

    private static bool IsOctet(string text) =>
        text.Length is >= 1 and <= 3 && text.All(c => c is >= '0' and <= '9') && byte.TryParse(text, out _);

    private static bool IsEscaped(ReadOnlySpan<char> text, string punctuation)
    {
        bool valid = IsMadeOf(text, punctuation);
        for (int i = 0; valid && i < text.Length; i++)
        {
            valid = text[i] != '%' || (i + 2 < text.Length && Uri.IsHexDigit(text[i + 1]) && Uri.IsHexDigit(text[i + 2]));
        }

        return valid;
    }

    private static bool IsQuotedText(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '"' || (text[i] == '\\' && ++i == text.Length) || text[i] is < ' ' or > '~')
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Non-empty runs separated by dots.</summary>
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
