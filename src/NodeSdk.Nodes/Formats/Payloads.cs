using System.Text;

namespace NodeSdk.Nodes.Formats;

/// <summary>Reads the bytes of a file or a response, and turns them into text.</summary>
internal static class Payloads
{
    /// <summary>All of the stream, or null if that is more than a run's input may be.</summary>
    public static async Task<byte[]?> ReadAsync(Stream stream, GraphLimits limits, CancellationToken cancellationToken)
    {
        using var all = new MemoryStream();
        byte[] chunk = new byte[16 * 1024];
        while (
            all.Length <= limits.MaxInputBytes && await stream.ReadAsync(chunk, cancellationToken).ConfigureAwait(false) is > 0 and int read
        )
        {
            all.Write(chunk, 0, read);
        }

        return all.Length <= limits.MaxInputBytes ? all.ToArray() : null;
    }

    public static NodeError TooLarge(string what, GraphLimits limits) =>
        new(NodeErrorCode.VALIDATION_ERROR, $"{what} is larger than the limit of {limits.MaxInputBytes} bytes (MaxInputBytes).");

    /// <param name="bytes">The content. A byte-order mark outranks the name.</param>
    /// <param name="name">The encoding that it is said to be in. The default is UTF-8, or UTF-16 where zero bytes give that away.</param>
    /// <param name="isStrict">Whether an unknown name or an invalid byte is an error, rather than read as well as can be.</param>
    /// <exception cref="FormatException">It is such an error.</exception>
    public static string Decode(byte[] bytes, string? name, bool isStrict)
    {
        (string chosen, int mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => ("utf-8", 3),
            [0xFF, 0xFE, 0, 0, ..] => ("utf-32", 4),
            [0xFF, 0xFE, ..] => ("utf-16", 2),
            [0xFE, 0xFF, ..] => ("utf-16BE", 2),
            [not 0, 0, ..] => (name ?? "utf-16", 0),
            [0, not 0, ..] => (name ?? "utf-16BE", 0),
            _ => (name ?? "utf-8", 0),
        };
        DecoderFallback fallback = isStrict ? DecoderFallback.ExceptionFallback : new DecoderReplacementFallback("\uFFFD");
        try
        {
            Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(chosen, EncoderFallback.ExceptionFallback, fallback)
                ?? Encoding.GetEncoding(chosen, EncoderFallback.ExceptionFallback, fallback);
            return encoding.GetString(bytes.AsSpan(mark));
        }
        catch (DecoderFallbackException e)
        {
            int line = bytes.AsSpan(0, Math.Clamp(e.Index + mark, 0, bytes.Length)).Count((byte)'\n') + 1;
            throw new FormatException(
                $"Line {line} is not valid {chosen.ToUpperInvariant()}. Save it as UTF-8, or name its encoding, such as windows-1252."
            );
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return isStrict ? throw new FormatException($"There is no encoding '{chosen}'.") : Encoding.UTF8.GetString(bytes);
        }
    }
}
