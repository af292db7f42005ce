using System.Text;
using NodeSdk.CommandLine.Output;

namespace NodeSdk.CommandLine;

/// <summary>The standard streams. Results go to <paramref name="Out"/>, and all else to <paramref name="Error"/>.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Out, TextWriter Error, bool ShowsProgress)
{
    /// <summary>Whether whoever was reading the results has gone.</summary>
    public Func<bool> IsOutputClosed { get; init; } = () => false;

    public static Terminal FromConsole()
    {
        // JSON is UTF-8 whatever the locale or code page.
        if (Console.OutputEncoding.CodePage != Encoding.UTF8.CodePage)
        {
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        }

        return new Terminal(Console.OpenStandardInput, Console.Out, Console.Error, ShowsProgress: !Console.IsErrorRedirected)
        {
            IsOutputClosed = BrokenPipe.IsStandardOutputClosed,
        };
    }
}
