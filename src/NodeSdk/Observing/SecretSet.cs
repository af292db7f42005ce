using Microsoft.Extensions.Logging;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Observing;

/// <summary>
/// The secret strings and numbers that a run has met. Masking by value rather than by port also catches a secret that
/// a node has put into a message, a URL or another output; it cannot catch one that was transformed.
/// </summary>
internal sealed class SecretSet(params string[] known)
{
    private const string Hidden = "***";

    private readonly Lock _lock = new();
    private readonly HashSet<string> _secrets = [.. known];

    public bool IsEmpty => _secrets.Count == 0;

    public void Add(string secret)
    {
        lock (_lock)
        {
            _ = secret.Length > 0 && _secrets.Add(secret);
        }
    }

    /// <summary>Adds the parts of a value that its schema marks as secret.</summary>
    public void Add(in NodeValue value, Schema? schema)
    {
        if (schema is not { HoldsSecrets: true })
        {
            return;
        }

        if (schema.IsSecret && TextOf(value) is { } text)
        {
            Add(text);
        }

        foreach (NodeValue item in value.Items)
        {
            Add(item, schema.IsSecret ? schema : schema.Items);
        }

        foreach (Member member in value.Members)
        {
            Add(member.Value, schema.IsSecret ? schema : schema.MemberOrNull(member.Name));
        }
    }

    public void Clear()
    {
        if (!IsEmpty)
        {
            lock (_lock)
            {
                _secrets.Clear();
            }
        }
    }

    public string[] ToArray()
    {
        lock (_lock)
        {
            return [.. _secrets];
        }
    }

    public string Mask(string text) => IsEmpty ? text : Mask(text, Spellings());

    public NodeValue Mask(NodeValue value) => IsEmpty ? value : Mask(value, Spellings());

    public bool IsIn(NodeValue value) => !IsEmpty && Mask(value) != value;

    public ILogger Wrap(ILogger logger) => new MaskingLogger(logger, this);

    private static string? TextOf(in NodeValue value) => value.Text ?? (value.IsNumber ? Numbers.ToText(value) : null);

    private static string Mask(string text, string[] spellings) =>
        spellings.Aggregate(text, (masked, secret) => masked.Replace(secret, Hidden, StringComparison.Ordinal));

    private static NodeValue Mask(NodeValue value, string[] spellings) =>
        value.Kind switch
        {
            NodeValueKind.String => Mask(value.Text!, spellings),
            NodeValueKind.Number when spellings.Contains(Numbers.ToText(value)) => Hidden,
            NodeValueKind.Array => NodeValue.FromItems(Array.ConvertAll(value.Items, item => Mask(item, spellings))),
            NodeValueKind.Object => NodeValue.FromMembers([
                .. value
                    .Members.Select(member => new Member(Mask(member.Name, spellings), Mask(member.Value, spellings)))
                    .DistinctBy(member => member.Name),
            ]),
            _ => value,
        };

    /// <summary>Each secret as it is, in a URL and in JSON text. The longest come first, so that one within another leaves no remainder.</summary>
    private string[] Spellings()
    {
        string[] spellings =
        [
            .. ToArray()
                .SelectMany(secret => new[] { secret, Uri.EscapeDataString(secret), ((NodeValue)secret).ToJsonString()[1..^1] })
                .Distinct(),
        ];
        Array.Sort(spellings, (a, b) => b.Length - a.Length);
        return spellings;
    }

    private sealed class MaskingLogger(ILogger inner, SecretSet secrets) : ILogger
    {
        public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull =>
            $"{state}" is var text && secrets.Mask(text) != text ? inner.BeginScope(secrets.Mask(text)) : inner.BeginScope(state);

        /// <summary>An entry that holds a secret is passed on as masked text alone, since its structured values and exception hold it too.</summary>
        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        )
        {
            string text =
                !IsEnabled(logLevel) ? ""
                : exception is null ? formatter(state, null)
                : $"{formatter(state, exception)} {exception}";
            if (secrets.Mask(text) is var masked && masked != text)
            {
                inner.Log(logLevel, eventId, masked, null, static (message, _) => message);
            }
            else
            {
                inner.Log(logLevel, eventId, state, exception, formatter);
            }
        }
    }
}
