using System.CommandLine;
using NodeSdk;
using NodeSdk.CommandLine;
using NodeSdk.Tool.Loading;

var nodes = new Option<string[]>("--nodes") { Description = "A built node library: a dll, or a folder or zip that holds one. May be repeated.", HelpName = "PATH", Recursive = true };
using var loader = new LibraryLoader();
var application = new Application(Terminal.FromConsole(), parsed => loader.AddTo(NodeCatalog.Empty, parsed.GetValue(nodes) ?? []), new GraphOptions(), "nodesdk");
application.Root.Options.Add(nodes);
return await application.RunUntilInterruptedAsync(args).ConfigureAwait(false);
