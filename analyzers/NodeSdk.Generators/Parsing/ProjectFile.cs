using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk.Generators.Parsing;

/// <summary>A JSON file of the project, as the compiler read it. The text is null if it could not.</summary>
internal sealed record ProjectFile(string Path, string? Text)
{
    /// <summary>Parses the file and hands it to <paramref name="read"/>. The result is null if it is not JSON.</summary>
    public (T? Result, IReadOnlyList<GraphDiagnostic> Problems) Read<T>(Func<JsonFile, Problems, T> read)
        where T : class
    {
        try
        {
            JsonFile file = JsonFile.Parse(Encoding.UTF8.GetBytes(Text ?? ""), Path, GraphLimits.Default);
            Problems problems = file.StartProblems();
            return (read(file, problems), problems.Locate());
        }
        catch (GraphException e)
        {
            return (null, e.Diagnostics);
        }
    }

    public Location Locate(GraphDiagnostic problem) => Locate(problem.Line, problem.Column);

    public Location Locate(int utf8Offset)
    {
        TextPosition position = TextPosition.Start.AdvanceTo(Encoding.UTF8.GetBytes(Text ?? ""), utf8Offset);
        return Locate(position.Line, position.Column);
    }

    private Location Locate(int line, int column)
    {
        var position = new LinePosition(line - 1, column - 1);
        return Location.Create(Path, default, new LinePositionSpan(position, position));
    }
}
