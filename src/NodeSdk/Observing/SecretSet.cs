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

    /// <summary>Adds a secret. An empty string is ignored, since it would match everywhere.</summary>
    public void Add(string secret)
    {
        lock (_lock)
        {
            if (secret.Length > 0)
            {
                _secrets.Add(secret);
            }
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

        AddMembers(value, schema);
        if (value.Typed is { } typed)
        {
            AddMembers(typed.Withheld, schema);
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

    /// <summary>Whether a value holds any of the secrets.</summary>
    public bool OccursIn(NodeValue value) => !IsEmpty && Mask(value) != value;

    /// <summary>Returns a logger that masks the secrets before it passes an entry on.</summary>
    public ILogger Wrap(ILogger logger) => new MaskingLogger(logger, this);

    private void AddMembers(in NodeValue value, Schema schema)
    {
        foreach (Member member in value.Members)
        {
            Add(member.Value, schema.IsSecret ? schema : schema.Shape.OwnMemberOrNull(member.Name));
            foreach (Schema variant in schema.Shape.Variants)
            {
                Add(member.Value, variant.Shape.OwnMemberOrNull(member.Name));
            }
        }
    }

    private static string? TextOf(in NodeValue value) => value.Text ?? (value.IsNumber ? Numbers.ToText(value) : null);

    private static string Mask(string text, string[] spellings)
    {
        foreach (string secret in spellings)
        {
            text = text.Replace(secret, Hidden, StringComparison.Ordinal);
        }

        return text;
    }

    private static NodeValue Mask(NodeValue value, string[] spellings) =>
        value.Kind switch
        {
            NodeValueKind.String => Mask(value.Text!, spellings),
            NodeValueKind.Number when spellings.Contains(Numbers.ToText(value)) => Hidden,
            NodeValueKind.Array => NodeValue.FromItems(Array.ConvertAll(value.Items, item => Mask(item, spellings))),
            NodeValueKind.Object => MaskObject(value, spellings),
            _ => value,
        };

    /// <summary>Masks the names and values of an object. Of members whose masked names are the same, the first stays.</summary>
    private static NodeValue MaskObject(NodeValue value, string[] spellings)
    {
        IEnumerable<Member> masked = value.Members.Select(member => new Member(
            Mask(member.Name, spellings),
            Mask(member.Value, spellings)
        ));
        return NodeValue.FromMembers([.. masked.DistinctBy(member => member.Name)]);
    }

    /// <summary>Returns a secret as it is, as a URL escapes it, and as JSON escapes it.</summary>
    private static string[] SpellingsOf(string secret) => [secret, Uri.EscapeDataString(secret), ((NodeValue)secret).ToJsonString()[1..^1]];

    /// <summary>Returns all spellings of all secrets, longest first, so that a secret that contains another is masked whole.</summary>
    private string[] Spellings()
    {
        string[] spellings = [.. ToArray().SelectMany(SpellingsOf).Distinct()];
        Array.Sort(spellings, (a, b) => b.Length - a.Length);
        return spellings;
    }

    private sealed class MaskingLogger(ILogger inner, SecretSet secrets) : ILogger
    {
        public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull
        {
            string text = $"{state}";
            string masked = secrets.Mask(text);
            return masked != text ? inner.BeginScope(masked) : inner.BeginScope(state);
        }

        /// <summary>
        /// Passes on an entry that holds a secret as masked text alone, since its structured values and exception hold the secret too.
        /// </summary>
        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        )
        {
            string text = IsEnabled(logLevel) ? Format(state, exception, formatter) : "";
            string masked = secrets.Mask(text);
            if (masked != text)
            {
                inner.Log(logLevel, eventId, masked, null, static (message, _) => message);
            }
            else
            {
                inner.Log(logLevel, eventId, state, exception, formatter);
            }
        }

        private static string Format<TState>(TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            exception is null ? formatter(state, null) : $"{formatter(state, exception)} {exception}";
    }
}
