using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk.Graphs;

/// <summary>Reads files whose paths a person gave, without reading more than a limit allows.</summary>
internal static class InputFiles
{
    /// <exception cref="GraphException">The file cannot be read, is not JSON, or exceeds a limit.</exception>
    public static JsonFile LoadJson(string path, GraphLimits limits, DeferredArrays? deferred = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        ReadOnlyMemory<byte>? bytes;
        try
        {
            using FileStream stream = Open(path);
            bytes = ReadAtMost(stream, limits.MaxGraphBytes);
        }
        catch (Exception e) when (IsFileError(e))
        {
            throw JsonFile.Refuse(ProblemKind.Unreadable, Explain(e, path), path, TextPosition.Start, e);
        }

        if (bytes is not { } content)
        {
            throw JsonFile.Refuse(ProblemKind.LimitExceeded, limits.GraphTooLarge(), path, TextPosition.Start);
        }

        return JsonFile.Parse(content, path, limits, deferred) with
        {
            IsOnDisk = true,
        };
    }

    /// <summary>Opens a file even while an editor has it open for writing.</summary>
    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>Reads the whole stream, or returns null if it has more than <paramref name="limit"/> bytes.</summary>
    public static ReadOnlyMemory<byte>? ReadAtMost(Stream stream, int limit)
    {
        long expected = stream.CanSeek ? stream.Length : 0;
        if (expected > limit)
        {
            return null;
        }

        byte[] buffer = new byte[Math.Max(expected + 1, Math.Min(4096, limit + 1))];
        int length = 0;
        while (stream.Read(buffer, length, buffer.Length - length) is > 0 and int read)
        {
            length += read;
            if (length > limit)
            {
                return null;
            }

            if (length == buffer.Length)
            {
                Array.Resize(ref buffer, (int)Math.Min(length * 2L, limit + 1L));
            }
        }

        return buffer.AsMemory(0, length);
    }

    /// <summary>Whether an exception comes from a bad path or an inaccessible file, and not from a bug.</summary>
    public static bool IsFileError(Exception e) =>
        e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    /// <summary>Returns a sentence that tells the user why a file could not be read.</summary>
    public static string Explain(Exception fault, string path) =>
        fault switch
        {
            _ when Directory.Exists(path) => "This is a folder, not a file.",
            FileNotFoundException or DirectoryNotFoundException => "The file does not exist.",
            ArgumentException => "This is not a valid path.",
            _ => $"The file cannot be read: {fault.Message}",
        };
}
