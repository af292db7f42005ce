using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace NodeSdk;

/// <summary>A real server process on a free loopback port, which says where it listens.</summary>
internal sealed partial class ServerProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly TaskCompletionSource<string> _url = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private ServerProcess(Process process) => _process = process;

    public HttpClient Client { get; } = new();

    public string Output
    {
        get
        {
            lock (_output)
            {
                return _output.ToString();
            }
        }
    }

    /// <summary>Starts the program with <c>--urls</c>, and gives its client the key in the data folder.</summary>
    public static async Task<ServerProcess> StartAsync(string data, string program, params string[] arguments)
    {
        Process process = Shell.Start(Path.GetTempPath(), program, [.. arguments, "--data", data, "--urls", "http://127.0.0.1:0"]);
        var server = new ServerProcess(process);
        _ = server.ReadOutputAsync();
        server.Client.BaseAddress = new Uri(await server._url.Task.WaitAsync(TimeSpan.FromMinutes(2)));

        string keyFile = Path.Combine(data, "api.key");
        if (File.Exists(keyFile))
        {
            server.Client.DefaultRequestHeaders.Authorization = new("Bearer", File.ReadAllText(keyFile).Trim());
        }

        return server;
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public async Task SignalAsync(string signal) => (await Shell.RunAsync(".", "sh", "-c", $"kill -{signal} {_process.Id}")).Succeeded();

    /// <summary>Sends SIGTERM, and returns the exit code.</summary>
    public async Task<int> StopAsync()
    {
        await SignalAsync("TERM");
        return await ExitedAsync();
    }

    public async Task<int> ExitedAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        return _process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
        Client.Dispose();
    }

    /// <summary>Collects the output until the process ends. If it ends without having listened, its start fails with that output.</summary>
    private async Task ReadOutputAsync()
    {
        try
        {
            await Task.WhenAll(ReadAsync(_process.StandardOutput), ReadAsync(_process.StandardError));
        }
        finally
        {
            _url.TrySetException(new InvalidOperationException(Output));
        }
    }

    private async Task ReadAsync(StreamReader stream)
    {
        while (await stream.ReadLineAsync() is { } line)
        {
            lock (_output)
            {
                _output.AppendLine(line);
            }

            Match listening = Listening().Match(line);
            if (listening.Success)
            {
                _url.TrySetResult(listening.Groups[1].Value);
            }
        }
    }

    [GeneratedRegex(@"[Ll]istening on:? (http\S+)")]
    private static partial Regex Listening();
}
