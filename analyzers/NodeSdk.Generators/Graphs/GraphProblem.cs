using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using NodeSdk.Generators.Diagnostics;

namespace NodeSdk.Generators.Graphs;

/// <summary>A diagnostic about a graph file, in a form that the incremental pipeline can compare.</summary>
internal sealed record GraphProblem(string Code, bool IsError, string Message, string File, int Line, int Column)
{
    public static GraphProblem From(GraphDiagnostic diagnostic) =>
        new(diagnostic.Code, diagnostic.IsError, diagnostic.Message, diagnostic.File, diagnostic.Line, diagnostic.Column);

    public Diagnostic ToDiagnostic()
    {
        DiagnosticSeverity severity = IsError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
        var position = new LinePosition(Line - 1, Column - 1);
        return Diagnostic.Create(
            Code,
            "NodeSdk",
            Message,
            severity,
            severity,
            isEnabledByDefault: true,
            warningLevel: IsError ? 0 : 1,
            description: Help.Description(Code),
            helpLink: Help.Link(Code),
            location: Location.Create(File, default, new LinePositionSpan(position, position))
        );
    }
}
