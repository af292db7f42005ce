using System.Runtime.InteropServices;

namespace NodeSdk.CommandLine.Output;

/// <summary>
/// Detects that standard output is a pipe whose reader has gone. .NET's console ignores that, so a job piped into <c>head</c> would run
/// on with nobody to read its results.
/// </summary>
internal static class BrokenPipe
{
    private const int StandardOutput = 1;
    private const short ErrorOrHangUp = 0x8 | 0x10;

    public static bool IsStandardOutputClosed()
    {
        if (!OperatingSystem.IsLinux() && !OperatingSystem.IsMacOS())
        {
            return false;
        }

        var request = new PollRequest { Descriptor = StandardOutput, Events = ErrorOrHangUp };
        return Poll(ref request, count: 1, timeoutMs: 0) > 0 && (request.Returned & ErrorOrHangUp) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest requests, nuint count, int timeoutMs);

    /// <summary>The C library's <c>struct pollfd</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Returned;
    }
}
