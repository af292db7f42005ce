using System.CommandLine;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Commands;

internal sealed class ValidateCommand : Command
{
    private readonly CommandContext _host;
    private readonly Argument<string[]> _graphs = new("graph") { Description = "The graph files.", Arity = ArgumentArity.OneOrMore };

    public ValidateCommand(CommandContext host)
        : base("validate", "Check graphs without running them, and print every problem.")
    {
        _host = host;
        Add(_graphs);
        SetAction(Validate);
    }

    private static IReadOnlyList<GraphDiagnostic> Check(string path, NodeCatalog catalog, GraphOptions options)
    {
        try
        {
            return Graph.Load(path, options.Limits).Check(catalog, options);
        }
        catch (GraphException e)
        {
            return e.Diagnostics;
        }
    }

    private int Validate(ParseResult parsed)
    {
        (NodeCatalog catalog, GraphOptions options, string[] paths) = (
            _host.GetCatalog(parsed),
            _host.GetOptions(parsed),
            parsed.GetRequiredValue(_graphs)
        );
        int invalid = 0;
        foreach (string path in paths)
        {
            IReadOnlyList<GraphDiagnostic> diagnostics = Check(path, catalog, options);
            invalid += diagnostics.Any(diagnostic => diagnostic.IsError) ? 1 : 0;
            foreach (GraphDiagnostic diagnostic in diagnostics)
            {
                _host.Terminal.Out.WriteLine(diagnostic);
            }
        }

        _host.Terminal.Error.WriteLine($"{Wording.Count(paths.Length, "graph")} checked, {paths.Length - invalid} valid.");
        return invalid == 0 ? ExitCodes.Completed : ExitCodes.Refused;
    }
}
