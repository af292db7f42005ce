using System.Buffers;
using System.IO.Pipelines;

namespace NodeSdk.AspNetCore;

/// <summary>Reads request bodies of a limited size.</summary>
internal static class RequestBodies
{
    /// <summary>Reads the whole body. One of more than <paramref name="maxBytes"/> is refused as soon as that is known.</summary>
    public static async ValueTask<byte[]> ReadAsync(HttpRequest request, int maxBytes, Func<string> tooLargeMessage)
    {
        PipeReader reader = request.BodyReader;
        bool isTooLarge = request.ContentLength > maxBytes;
        while (!isTooLarge)
        {
            ReadResult read = await reader.ReadAsync(request.HttpContext.RequestAborted);
            ReadOnlySequence<byte> buffer = read.Buffer;
            isTooLarge = buffer.Length > maxBytes;
            if (read.IsCompleted && !isTooLarge)
            {
                byte[] body = buffer.ToArray();
                reader.AdvanceTo(buffer.End);
                return body;
            }

            // Nothing is consumed yet, so the next read returns these bytes again, with more.
            reader.AdvanceTo(buffer.Start, buffer.End);
        }

        throw new BadHttpRequestException(tooLargeMessage(), StatusCodes.Status413PayloadTooLarge);
    }
}
