using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Collects the problems of one file by offset, and turns them into diagnostics with lines and columns.</summary>
internal sealed class Problems(JsonFile file, Problems? parent = null)
{
    /// <summary>
    /// How many problems get a suggestion. Each one searches all the names, so without a limit a large graph full of mistakes would take
    /// quadratic time.
    /// </summary>
    private const int MaxSuggestions = 100;

    private readonly List<Problem> _problems = [];
    private readonly List<Problems> _referencedFiles = [];

    public JsonFile File => file;

    /// <summary>Whether this file, or one that it uses, has an error.</summary>
    public bool HasErrors
    {
        get;
        private set
        {
            field = value;
            parent?.HasErrors |= value;
        }
    }

    /// <summary>Creates the diagnostic for a problem whose position is known already.</summary>
    public static GraphDiagnostic Locate(ProblemKind kind, string message, string file, TextPosition position) =>
        new(CodeOf(kind), IsError(kind), message, file, position.Line, position.Column);

    /// <summary>Records a problem.</summary>
    /// <param name="kind">Gives its code, and whether it is an error.</param>
    /// <param name="offset">Where it stands in the file's UTF-8 text.</param>
    /// <param name="message">What is wrong, and what to do about it.</param>
    /// <param name="parameter">The value for <see cref="GraphDiagnostic.Parameter"/>.</param>
    /// <param name="unknownType">The value for <see cref="GraphDiagnostic.UnknownType"/>.</param>
    public void Add(ProblemKind kind, int offset, string message, string? parameter = null, string? unknownType = null)
    {
        _problems.Add(new Problem(kind, offset, message, _problems.Count) { Parameter = parameter, UnknownType = unknownType });
        HasErrors |= IsError(kind);
    }

    /// <inheritdoc cref="NearestName.SuggestOrList"/>
    public string Suggest(string name, IEnumerable<string> candidates, string? listLead = null)
    {
        if (_problems.Count >= MaxSuggestions)
        {
            return "";
        }

        return listLead is null ? NearestName.Suggest(name, candidates) : NearestName.SuggestOrList(name, candidates, listLead);
    }

    /// <summary>Starts the problems of a file that this one uses. They are listed after this file's own.</summary>
    public Problems ForReferencedFile(JsonFile other)
    {
        Problems problems = other.StartProblems(this);
        _referencedFiles.Add(problems);
        return problems;
    }

    /// <summary>Returns the problems as diagnostics, in the order of the file.</summary>
    public List<GraphDiagnostic> Locate()
    {
        _problems.Sort((a, b) => a.Offset != b.Offset ? a.Offset - b.Offset : a.Order - b.Order);
        List<GraphDiagnostic> diagnostics = [];
        TextPosition position = TextPosition.Start;
        foreach (Problem problem in _problems)
        {
            position = position.AdvanceTo(file.Utf8.Span, problem.Offset);
            diagnostics.Add(
                new GraphDiagnostic(CodeOf(problem.Kind), IsError(problem.Kind), problem.Message, file.Path, position.Line, position.Column)
                {
                    Parameter = problem.Parameter,
                    UnknownType = problem.UnknownType,
                }
            );
        }

        // A file that is used in several places is checked for each, but its problems are listed once.
        HashSet<string> seen = [];
        foreach (GraphDiagnostic diagnostic in _referencedFiles.SelectMany(other => other.Locate()))
        {
            if (seen.Add(diagnostic.ToString()))
            {
                diagnostics.Add(diagnostic);
            }
        }

        return diagnostics;
    }

    private static string CodeOf(ProblemKind kind) => $"NODE{(int)kind}";

    private static bool IsError(ProblemKind kind) => kind != ProblemKind.DeprecatedType;

    private sealed record Problem(ProblemKind Kind, int Offset, string Message, int Order)
    {
        public string? Parameter { get; init; }

        public string? UnknownType { get; init; }
    }
}
