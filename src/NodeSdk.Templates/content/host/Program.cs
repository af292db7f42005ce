using Acme.Host;
using NodeSdk.CommandLine;

// With arguments, this is a command line for any graph. Try: dotnet run -- run hello.graph.json
if (args.Length > 0)
{
    return await NodeCommandLine.RunAsync(args, CATALOG_PREFIXNodeCatalog.All);
}

// The build generates the class HelloGraph from hello.graph.json.
var result = await new HelloGraph().RunAsync(new HelloGraph.Inputs(Name: "world"));
Console.WriteLine(result.Error?.ToString() ?? result.Outputs.Text);
return result.Error is null ? 0 : 1;
