namespace NodeSdk.CommandLine;

/// <summary>Gives an application a command line: its whole <c>Program.cs</c> can be one call of <c>RunAsync</c>.</summary>
public static class NodeCommandLine
{
    /// <summary>Runs the command that <paramref name="args"/> name.</summary>
    /// <returns>The exit code: 0 completed, 1 failed, 2 refused or a bad graph or usage, 3 paused, 130 cancelled.</returns>
    public static Task<int> RunAsync(string[] args, NodeCatalog catalog) => RunAsync(args, catalog, new GraphOptions());

    /// <inheritdoc cref="RunAsync(string[], NodeCatalog)"/>
    public static Task<int> RunAsync(string[] args, NodeCatalog catalog, IServiceProvider services) =>
        RunAsync(args, catalog, new GraphOptions { Services = services });

    /// <inheritdoc cref="RunAsync(string[], NodeCatalog)"/>
    public static Task<int> RunAsync(string[] args, NodeCatalog catalog, GraphOptions options) =>
        new Application(Terminal.FromConsole(), _ => catalog, _ => options).RunUntilInterruptedAsync(args);
}
