using System.Text;

namespace NodeSdk.Nodes.Formats;

/// <summary>Reads the bytes of a file or a response, and turns them into text.</summary>
internal static class Payloads
{
    /// <summary>Reads a stream to its end. Returns null if it is longer than <see cref="GraphLimits.MaxInputBytes"/>.</summary>
    public static async Task<byte[]?> ReadAsync(Stream stream, GraphLimits limits, CancellationToken cancellationToken)
    {
        using var content = new MemoryStream();
        byte[] chunk = new byte[16 * 1024];
        while (content.Length <= limits.MaxInputBytes)
        {
            int read = await stream.ReadAsync(chunk, cancellationToken).ConfigureAwait(false);
            if (read == 0)
            {
                return content.ToArray();
            }

            content.Write(chunk, 0, read);
        }

        return null;
    }

    public static NodeError TooLarge(string what, GraphLimits limits) =>
        new(NodeErrorCode.VALIDATION_ERROR, $"{what} is larger than the limit of {limits.MaxInputBytes} bytes (MaxInputBytes).");

    /// <summary>Decodes bytes as text.</summary>
    /// <param name="bytes">The content.</param>
    /// <param name="declaredEncoding">The encoding that it is said to be in, if any.</param>
    /// <param name="isStrict">Whether an unknown encoding or an invalid byte is an error. If not, it is read as well as can be.</param>
    /// <exception cref="FormatException">Decoding is strict, and the encoding is unknown or a byte is invalid.</exception>
    public static string Decode(byte[] bytes, string? declaredEncoding, bool isStrict)
    {
        (string name, int markLength) = ChooseEncoding(bytes, declaredEncoding);
        DecoderFallback fallback = isStrict ? DecoderFallback.ExceptionFallback : new DecoderReplacementFallback("\uFFFD");
        try
        {
            Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name, EncoderFallback.ExceptionFallback, fallback)
                ?? Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, fallback);
            return encoding.GetString(bytes.AsSpan(markLength));
        }
        catch (DecoderFallbackException e)
        {
            int offset = Math.Clamp(e.Index + markLength, 0, bytes.Length);
            int line = bytes.AsSpan(0, offset).Count((byte)'\n') + 1;
            throw new FormatException(
                $"Line {line} is not valid {name.ToUpperInvariant()}. Save it as UTF-8, or name its encoding, such as windows-1252."
            );
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            if (isStrict)
            {
                throw new FormatException($"There is no encoding '{name}'.");
            }

            return Encoding.UTF8.GetString(bytes);
        }
    }

    /// <summary>
    /// Chooses the encoding: that of a byte-order mark, or else the declared one, or else UTF-16 if zero bytes show it, or else UTF-8.
    /// </summary>
    private static (string Name, int MarkLength) ChooseEncoding(byte[] bytes, string? declared) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => ("utf-8", 3),
            [0xFF, 0xFE, 0, 0, ..] => ("utf-32", 4),
            [0xFF, 0xFE, ..] => ("utf-16", 2),
            [0xFE, 0xFF, ..] => ("utf-16BE", 2),
            [not 0, 0, ..] => (declared ?? "utf-16", 0),
            [0, not 0, ..] => (declared ?? "utf-16BE", 0),
            _ => (declared ?? "utf-8", 0),
        };
}
