using System.Runtime.InteropServices;

namespace NodeSdk.CommandLine.Output;

/// <summary>.NET's console ignores a closed pipe, so a job piped into <c>head</c> would run on with nobody to read its results.</summary>
internal static class BrokenPipe
{
    private const int StandardOutput = 1;
    private const short ErrorOrHangUp = 0x8 | 0x10;

    public static bool IsStandardOutput()
    {
        var request = new PollRequest { Descriptor = StandardOutput, Events = ErrorOrHangUp };
        return (OperatingSystem.IsLinux() || OperatingSystem.IsMacOS())
            && Poll(ref request, 1, 0) > 0
            && (request.Returned & ErrorOrHangUp) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest requests, nuint count, int timeoutMs);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Returned;
    }
}
