using System.CommandLine;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Commands;

/// <summary>The <c>validate</c> command, which prints the diagnostics of graph files.</summary>
internal sealed class ValidateCommand : Command
{
    private readonly CommandContext _context;
    private readonly Argument<string[]> _graphs = new("graph") { Description = "The graph files.", Arity = ArgumentArity.OneOrMore };

    public ValidateCommand(CommandContext context)
        : base("validate", "Check graphs without running them, and print every problem.")
    {
        _context = context;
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
        NodeCatalog catalog = _context.GetCatalog(parsed);
        GraphOptions options = _context.GetOptions(parsed);
        string[] paths = parsed.GetRequiredValue(_graphs);
        int invalid = 0;
        foreach (string path in paths)
        {
            IReadOnlyList<GraphDiagnostic> diagnostics = Check(path, catalog, options);
            if (diagnostics.Any(diagnostic => diagnostic.IsError))
            {
                invalid++;
            }

            foreach (GraphDiagnostic diagnostic in diagnostics)
            {
                _context.Terminal.Out.WriteLine(diagnostic);
            }
        }

        _context.Terminal.Error.WriteLine($"{Wording.Count(paths.Length, "graph")} checked, {paths.Length - invalid} valid.");
        return invalid == 0 ? ExitCodes.Completed : ExitCodes.Refused;
    }
}
