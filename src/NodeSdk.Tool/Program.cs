using NodeSdk;
using NodeSdk.CommandLine;
using NodeSdk.Tool;
using NodeSdk.Tool.Extensions;

// JsonPath.Net and JsonSchema.Net take no timeout for their regular expressions, so they get the process's.
AppContext.SetData("REGEX_DEFAULT_MATCH_TIMEOUT", GraphLimits.Default.RegexTimeout);

using var scratch = new Scratch();
var terminal = Terminal.FromConsole();
await using var options = new ToolOptions(terminal, scratch);
var application = new Application(terminal, options.GetCatalog, options.GetGraphOptions, "nodesdk");
options.AddTo(application.Root);
application.Root.Add(new ServeCommand(application.Host, options));
application.Root.Add(new MigrateCommand(terminal, options));
application.Root.Add(new McpCommand(application.Host, options, scratch));
application.Root.Add(new ImportCommand(application.Host));
application.Root.Add(new ExplainCommand(terminal));
application.Root.Add(new PackCommand(terminal, scratch));
application.Root.Add(new ExtensionCommand(terminal, options, scratch));
return await application.RunUntilInterruptedAsync(args);
