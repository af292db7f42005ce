using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk;
using NodeSdk.CommandLine;
using NodeSdk.Nodes;
using NodeSdk.Tool.Loading;

// JsonPath.Net and JsonSchema.Net take no timeout for their regular expressions, so they get the process's.
AppContext.SetData("REGEX_DEFAULT_MATCH_TIMEOUT", GraphLimits.Default.RegexTimeout);

var nodes = new Option<string[]>("--nodes") { Description = "A built node library: a dll, or a folder or zip that holds one. May be repeated.", HelpName = "PATH", Recursive = true };
var folders = new Option<string[]>("--allow-folder") { Description = "A folder that the file nodes may use. Relative paths start at the first.", HelpName = "DIR", Recursive = true };
var hosts = new Option<string[]>("--allow-host") { Description = "A loopback or private host that the HTTP node may call.", HelpName = "HOST", Recursive = true };

using var loader = new LibraryLoader();
var application = new Application(Terminal.FromConsole(), parsed => loader.AddTo(NodeSdkNodesNodeCatalog.All, parsed.GetValue(nodes) ?? []), OptionsOf, "nodesdk");
Array.ForEach<Option>([nodes, folders, hosts], application.Root.Options.Add);
return await application.RunUntilInterruptedAsync(args).ConfigureAwait(false);

GraphOptions OptionsOf(ParseResult parsed) => new()
{
    Services = new ServiceCollection()
        .AddSingleton(new FileAccessOptions { Folders = parsed.GetValue(folders) ?? [] })
        .AddSingleton(new HttpAccessOptions { PrivateHosts = parsed.GetValue(hosts) ?? [] })
        .BuildServiceProvider(),
};
