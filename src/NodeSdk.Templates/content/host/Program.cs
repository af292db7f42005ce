using Acme.Host;
using NodeSdk.CommandLine;

// Try: dotnet run -- run hello.graph.json
return await NodeCommandLine.RunAsync(args, CATALOG_PREFIXNodeCatalog.All);
