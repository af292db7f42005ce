using System.Text.RegularExpressions;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the public class through which an application calls a generated graph.</summary>
internal sealed class GraphClassEmitter
{
    public const string LoadedGraphProperty = "CompiledGraph";

    private const string Sdk = "global::NodeSdk.";
    private const string RunResultTask = $"global::System.Threading.Tasks.ValueTask<{Sdk}RunResult<Outputs>>";
    private const string TokenParameter = "global::System.Threading.CancellationToken cancellationToken = default";
    private const string ValueTask = "global::System.Threading.Tasks.ValueTask";
    private const string Interfaces = "global::System.IDisposable, global::System.IAsyncDisposable";

    /// <summary>
    /// Matches the type names that other generated code leaves to its usings. In this class the user's own types would win.
    /// </summary>
    private static readonly Regex ShortTypeName = new(
        @"(?<![\w.:@])(NodeValue|Optional|Guid|Uri|DateTime|DateTimeOffset|DateOnly|TimeOnly|TimeSpan|U?Int128|ReadOnlyMemory)\b"
    );

    private readonly ValidGraphModel _model;
    private readonly InputCode[] _inputs;

    public GraphClassEmitter(ValidGraphModel model, GraphCode graph)
    {
        Identifiers names = MemberNames("Outputs");
        _model = model;
        _inputs = [.. graph.Inputs!.OrderBy(input => !input.IsRequired)];
        Outputs = [.. graph.Graph.Outputs.Select(output => new OutputCode(graph, output, names.Take(Identifiers.Pascal(output.Name))))];
    }

    public string FullName => _model.Catalog.Namespace.Length == 0 ? $"global::{Name}" : $"global::{_model.Catalog.Namespace}.{Name}";

    public OutputCode[] Outputs { get; }

    /// <summary>Whether a node of the graph, or of one within it, is handed all the inputs.</summary>
    public bool SharesInputs { get; init; }

    private string Name => _model.ClassName;

    /// <summary>Creates a scope of names for a record's members, which avoids those that every record has already.</summary>
    public static Identifiers MemberNames(string record) =>
        new(
            record,
            "Clone",
            "Deconstruct",
            "Equals",
            "GetHashCode",
            "GetType",
            "MemberwiseClone",
            "PrintMembers",
            "ReferenceEquals",
            "ToString",
            "EqualityContract",
            "Finalize"
        );

    /// <summary>Writes a class in place of a graph that has errors, so that the code that uses it adds no errors to hide them.</summary>
    public static void WritePlaceholder(CodeWriter code, InvalidGraphModel model)
    {
        using (code.Block($"public sealed class {model.ClassName} : {Interfaces}"))
        {
            code.Line($"public {model.ClassName}(object services = null) {{ }}");
            code.Line(model.ClassName == LoadedGraphProperty ? "" : $"public {Sdk}CompiledGraph {LoadedGraphProperty} => throw null;");
            code.Line($"public {RunResultTask} RunAsync(Inputs inputs = default, object options = null, {TokenParameter}) => throw null;");
            if (model.Inputs.Count == 0)
            {
                code.Line($"public {RunResultTask} RunAsync(global::System.Threading.CancellationToken cancellationToken) => throw null;");
            }

            code.Line("public void Dispose() { }");
            code.Line($"public {ValueTask} DisposeAsync() => default;");
            WritePlaceholderRecord(code, "Inputs", model.Inputs);
            WritePlaceholderRecord(code, "Outputs", model.Outputs);
        }
    }

    /// <summary>
    /// Writes the class. <paramref name="nodesClass"/> is the full name of the internal class that holds the graph's nodes.
    /// </summary>
    public void Write(CodeWriter code, string nodesClass)
    {
        string file = ValueLiterals.CommentText(Path.GetFileName(_model.Path));
        bool isPublic = _inputs.All(input => input.IsPublic) && Outputs.All(output => output.IsPublic);
        code.Line($"/// <summary>The graph generated from {file}. Any number of threads may run one instance at once.</summary>");
        using (code.GeneratedCodeAttribute().Block($"{(isPublic ? "public" : "internal")} sealed class {Name} : {Interfaces}"))
        {
            WriteConstruction(code, nodesClass);
            WriteLoadedGraph(code.Gap());
            if (_inputs.Length == 0)
            {
                WriteRunWithoutInputs(code.Gap());
            }

            WriteRunMethods(code.Gap());
            WriteDisposal(code.Gap());
            WriteInputsRecord(code.Gap());
            WriteOutputsRecord(code.Gap());
        }
    }

    private static void WritePlaceholderRecord(CodeWriter code, string record, IEnumerable<string> ports)
    {
        Identifiers names = MemberNames(record);
        IEnumerable<string> members = ports.Select(port => $"dynamic {names.Take(Identifiers.Pascal(port))} = null");
        code.Line($"public readonly record struct {record}({string.Join(", ", members)});");
    }

    private static string Qualify(string type) =>
        ShortTypeName.Replace(type, name => (name.Value is "NodeValue" or "Optional" ? Sdk : "global::System.") + name.Value);

    /// <summary>Returns a collection expression with the name and the text of each file.</summary>
    private static string Embed(IEnumerable<ProjectFile> files)
    {
        IEnumerable<string> pairs = files.Select(file => $"({Literals.Quote(Path.GetFileName(file.Path))}, {Literals.Quote(file.Text!)})");
        return $"[{string.Join(", ", pairs)}]";
    }

    private static string DefaultOf(InputCode input) =>
        input.Default is null || input.Default.StartsWith("def", StringComparison.Ordinal) ? "default" : input.Default;

    private static string ParameterOf(InputCode input)
    {
        string type = Qualify(input.IsWrapped ? $"Optional<{input.Type}>" : input.Type);
        return input.IsRequired ? $"{type} {input.Member}" : $"{type} {input.Member} = {DefaultOf(input)}";
    }

    private void WriteConstruction(CodeWriter code, string nodesClass) =>
        code.Lines(
            $$"""
            private readonly {{nodesClass}} _nodes;

            /// <summary>Creates the graph's nodes.</summary>
            public {{Name}}() : this(new {{Sdk}}GraphOptions()) { }

            /// <summary>Creates the graph's nodes with services.</summary>
            public {{Name}}(global::System.IServiceProvider services) : this(new {{Sdk}}GraphOptions { Services = services }) { }

            /// <summary>Creates the graph's nodes. Hooks and events apply only to <see cref="CompiledGraph"/>.</summary>
            public {{Name}}({{Sdk}}GraphOptions options) => _nodes = new(options);
            """
        );

    private void WriteLoadedGraph(CodeWriter code) =>
        code.Lines(
            $"""
            /// <summary>The same graph as a loaded graph, with its own node instances, for hooks, events, stepping and snapshots.</summary>
            public {Sdk}CompiledGraph {LoadedGraphProperty} => _nodes.GetLoaded(static options => {Sdk}CompilerServices.StaticGraph.Plan(
                global::{_model.Catalog.FullName}.All,
                options,
                {Embed(_model.Files)},
                {Embed(_model.Overrides)}));
            """
        );

    /// <summary>
    /// Writes the overload for a graph with no inputs. <c>RunAsync(default)</c> and <c>RunAsync(new())</c> fit it as well as the one that
    /// takes inputs, and C# chooses this one, for which it need not fill in an optional argument.
    /// </summary>
    private static void WriteRunWithoutInputs(CodeWriter code) =>
        code.Lines(
            $"""
            /// <summary>Runs the graph once. A failure or a cancellation is a status, not an exception.</summary>
            public {RunResultTask} RunAsync({TokenParameter}) => RunAsync(default(Inputs), cancellationToken);
            """
        );

    private static void WriteDisposal(CodeWriter code) =>
        code.Lines(
            $"""
            /// <summary>Disposes the nodes, with those of the loaded graph. Let runs in progress end first. A later run throws.</summary>
            public void Dispose() => _nodes.DisposeNodes();

            /// <inheritdoc cref="Dispose"/>
            public {ValueTask} DisposeAsync() => _nodes.DisposeNodesAsync();
            """
        );

    private static void WriteRunMethods(CodeWriter code) =>
        code.Lines(
            $"""
            /// <summary>Runs the graph once. A failure or a cancellation is a status, not an exception.</summary>
            public {RunResultTask} RunAsync(Inputs inputs, {TokenParameter}) =>
                {Sdk}CompilerServices.StaticRun<Inputs, Outputs>.RunAsync(_nodes, inputs, null, cancellationToken);

            /// <summary>Runs the graph once, with a trigger or variables.</summary>
            public {RunResultTask} RunAsync(Inputs inputs, {Sdk}RunOptions options, {TokenParameter}) =>
                {Sdk}CompilerServices.StaticRun<Inputs, Outputs>.RunAsync(_nodes, inputs, options, cancellationToken);
            """
        );

    private void WriteInputsRecord(CodeWriter code)
    {
        code.Line("/// <summary>What a run takes.</summary>");
        foreach (InputCode input in _inputs)
        {
            code.Line($"""/// <param name="{input.Member}">{ValueLiterals.CommentText(input.Description ?? "")}</param>""");
        }

        using (code.Block($"public readonly record struct Inputs({string.Join(", ", _inputs.Select(ParameterOf))})"))
        {
            // Without this constructor, new Inputs() would give zeroes in place of the defaults.
            if (_inputs is [{ IsRequired: false } first, ..])
            {
                code.Line("/// <summary>Gives every input its default.</summary>");
                code.Line($"public Inputs() : this({first.Member}: {DefaultOf(first)}) {{ }}");
            }
        }
    }

    private void WriteOutputsRecord(CodeWriter code)
    {
        code.Line("/// <summary>What a completed run gives.</summary>");
        foreach (OutputCode output in Outputs)
        {
            code.Line($"""/// <param name="{output.Member}">{output.Description}</param>""");
        }

        IEnumerable<string> members = Outputs.Select(output => $"{Qualify(output.DeclaredType)} {output.Member}");
        code.Line($"public readonly record struct Outputs({string.Join(", ", members)});");
    }
}
