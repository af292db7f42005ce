using NodeSdk;
using NodeSdk.CommandLine;
using NodeSdk.Tool;
using NodeSdk.Tool.Extensions;

// JsonPath.Net and JsonSchema.Net take no timeout for their regular expressions, so they get the process's.
AppContext.SetData("REGEX_DEFAULT_MATCH_TIMEOUT", GraphLimits.Default.RegexTimeout);

using var temporaryFolders = new TemporaryFolders();
var terminal = Terminal.FromConsole();
await using var options = new ToolOptions(terminal, temporaryFolders);
var application = new Application(terminal, options.GetCatalog, options.GetGraphOptions, "nodesdk");
options.AddTo(application.Root);
application.Root.Add(new ServeCommand(application.Context, options));
application.Root.Add(new MigrateCommand(terminal, options));
application.Root.Add(new McpCommand(application.Context, options, temporaryFolders));
application.Root.Add(new ImportCommand(application.Context));
application.Root.Add(new ExplainCommand(terminal));
application.Root.Add(new PackCommand(terminal, temporaryFolders));
application.Root.Add(new ExtensionCommand(terminal, options, temporaryFolders));
return await application.RunUntilInterruptedAsync(args);
