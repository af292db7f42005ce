using System.Buffers;
using System.IO.Pipelines;

namespace NodeSdk.AspNetCore;

internal static class RequestBodies
{
    /// <summary>The whole body. One that passes the limit is refused as soon as that is known.</summary>
    public static async ValueTask<byte[]> ReadAsync(HttpRequest request, int limit, Func<string> tooLarge)
    {
        PipeReader reader = request.BodyReader;
        while (!(request.ContentLength > limit))
        {
            ReadResult read = await reader.ReadAsync(request.HttpContext.RequestAborted);
            (long length, byte[]? whole) = (
                read.Buffer.Length,
                read.IsCompleted && read.Buffer.Length <= limit ? read.Buffer.ToArray() : null
            );
            reader.AdvanceTo(whole is null ? read.Buffer.Start : read.Buffer.End, read.Buffer.End);
            if (whole is not null)
            {
                return whole;
            }

            if (length > limit)
            {
                break;
            }
        }

        throw new BadHttpRequestException(tooLarge(), StatusCodes.Status413PayloadTooLarge);
    }
}
