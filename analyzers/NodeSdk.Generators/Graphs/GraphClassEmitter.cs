using System.Text.RegularExpressions;
using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the class that a program calls a graph through.</summary>
internal sealed class GraphClassEmitter
{
    public const string PlanProperty = "CompiledGraph";

    private const string Sdk = "global::NodeSdk.";
    private const string Token = "global::System.Threading.CancellationToken cancellationToken = default";

    /// <summary>The names that generated code elsewhere leaves to its usings. Here the user's own types would win over those.</summary>
    private static readonly Regex ShortName = new(
        @"(?<![\w.:@])(NodeValue|Optional|Guid|Uri|DateTime|DateTimeOffset|DateOnly|TimeOnly|TimeSpan|U?Int128|ReadOnlyMemory)\b"
    );

    private readonly CatalogName _catalog;
    private readonly string _name;
    private readonly InputCode[] _inputs;

    /// <param name="catalog">The project's names.</param>
    /// <param name="name">The class's name.</param>
    /// <param name="graph">The graph.</param>
    public GraphClassEmitter(CatalogName catalog, string name, GraphCode graph)
    {
        Identifiers names = MemberNames("Outputs");
        (_catalog, _name, _inputs) = (catalog, name, [.. graph.Inputs!.OrderBy(input => !input.IsRequired)]);
        Outputs = [.. graph.Graph.Outputs.Select(output => new OutputCode(graph, output, names.Take(Identifiers.Pascal(output.Name))))];
    }

    public string FullName => $"global::{_catalog.Namespace}{(_catalog.Namespace.Length == 0 ? "" : ".")}{_name}";

    public OutputCode[] Outputs { get; }

    /// <summary>Whether a node of the graph, or of one within it, is handed all the inputs.</summary>
    public bool SharesInputs { get; init; }

    /// <summary>Hands out names for the members of a record, none of which the record has already.</summary>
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

    /// <summary>Stands in for a graph that has errors, so that the code that uses it adds none that would hide them.</summary>
    public static void WriteStub(CodeWriter code, string name, NodeValue root)
    {
        using (code.Block($"public sealed class {name}"))
        {
            code.Line($"public {name}(object services = null) {{ }}");
            code.Line(name == PlanProperty ? "" : $"public {Sdk}CompiledGraph {PlanProperty} => throw null;");
            code.Line(
                $"public global::System.Threading.Tasks.ValueTask<{Sdk}RunResult<Outputs>> RunAsync(Inputs inputs = default, object options = null, {Token}) => throw null;"
            );
            foreach (string record in new[] { "Inputs", "Outputs" })
            {
                Identifiers names = MemberNames(record);
                IEnumerable<string> members = KeyedObject
                    .Find(root, record.ToLowerInvariant())
                    .Members.Select(member => $"dynamic {names.Take(Identifiers.Pascal(member.Name))} = null");
                code.Line($"public readonly record struct {record}({string.Join(", ", members)});");
            }
        }
    }

    /// <param name="code">Where to write.</param>
    /// <param name="nodesClass">The full name of the class with the graph's nodes.</param>
    /// <param name="graphs">The graph's file, and those nested in it.</param>
    /// <param name="overrides">The project's overrides files.</param>
    public void Write(CodeWriter code, string nodesClass, IReadOnlyList<ProjectFile> graphs, IReadOnlyList<ProjectFile> overrides)
    {
        string run = $"{Sdk}CompilerServices.StaticRun<Inputs, Outputs>.RunAsync",
            result = $"public global::System.Threading.Tasks.ValueTask<{Sdk}RunResult<Outputs>> RunAsync";
        bool isPublic = _inputs.All(input => input.IsPublic) && Outputs.All(output => output.IsPublic);
        code.Line(
            $"/// <summary>The graph in {ValueLiterals.Remark(Path.GetFileName(graphs[0].Path))}, compiled. Any number of threads may run one instance at once.</summary>"
        );
        using (code.GeneratedCodeAttribute().Block($"{(isPublic ? "public" : "internal")} sealed class {_name}"))
        {
            code.Line($"private readonly {nodesClass} _nodes;")
                .Line($"private readonly {Sdk}GraphOptions _options;")
                .Line($"private {Sdk}CompiledGraph _compiled;");
            Summary(code, "Creates the graph's nodes.").Line($"public {_name}() : this(new {Sdk}GraphOptions()) {{ }}");
            Summary(code, "Creates the graph's nodes with services.")
                .Line(
                    $"public {_name}(global::System.IServiceProvider services) : this(new {Sdk}GraphOptions {{ Services = services }}) {{ }}"
                );
            Summary(code, "Creates the graph's nodes. Hooks and events apply only to <see cref=\"CompiledGraph\"/>.")
                .Line($"public {_name}({Sdk}GraphOptions options) => (_nodes, _options) = (new(options), options);");
            Summary(code, "The same graph as a plan, with node instances of its own, for hooks, events, stepping and snapshots.");
            code.Line($"public {Sdk}CompiledGraph {PlanProperty} => _compiled ??= {Sdk}CompilerServices.StaticGraph.Plan(");
            code.List([$"global::{_catalog.FullName}.All", "_options", Texts(graphs), Texts(overrides)], ",", ");");
            Summary(code, "Runs the graph once. A failure or a cancellation is a status, not an exception.");
            code.Line($"{result}(Inputs inputs, {Token}) =>").Indented($"{run}(_nodes, inputs, null, cancellationToken);");
            Summary(code, "Runs the graph once, with a trigger or variables.");
            code.Line($"{result}(Inputs inputs, {Sdk}RunOptions options, {Token}) =>")
                .Indented($"{run}(_nodes, inputs, options, cancellationToken);");
            WriteRecords(code);
        }
    }

    private static string Qualify(string code) =>
        ShortName.Replace(code, name => (name.Value is "NodeValue" or "Optional" ? Sdk : "global::System.") + name.Value);

    private static CodeWriter Summary(CodeWriter code, string text) => code.Gap().Line($"/// <summary>{text}</summary>");

    private static string Texts(IEnumerable<ProjectFile> files) =>
        $"[{string.Join(", ", files.Select(file => $"({Literals.Quote(Path.GetFileName(file.Path))}, {Literals.Quote(file.Text!)})"))}]";

    private static string DefaultOf(InputCode input) => input.Default is ['d', 'e', 'f', ..] or null ? "default" : input.Default;

    private void WriteRecords(CodeWriter code)
    {
        Summary(code, "What a run takes.");
        Array.ForEach(_inputs, input =>
            code.Line($"/// <param name=\"{input.Member}\">{ValueLiterals.Remark(input.Description ?? "")}</param>")
        );
        IEnumerable<string> inputs = _inputs.Select(input =>
            $"{Qualify(input.IsWrapped ? $"Optional<{input.Type}>" : input.Type)} {input.Member}{(input.IsRequired ? "" : " = " + DefaultOf(input))}"
        );
        using (code.Block($"public readonly record struct Inputs({string.Join(", ", inputs)})"))
        {
            // Without it, new Inputs() would give zeroes in place of the defaults.
            if (_inputs is [{ IsRequired: false } first, ..])
            {
                Summary(code, "Gives every input its default.").Line($"public Inputs() : this({first.Member}: {DefaultOf(first)}) {{ }}");
            }
        }

        Summary(code, "What a completed run gives.");
        Array.ForEach(Outputs, output => code.Line($"/// <param name=\"{output.Member}\">{output.Source}</param>"));
        code.Line(
            $"public readonly record struct Outputs({string.Join(", ", Outputs.Select(output => $"{Qualify(output.DeclaredType)} {output.Member}"))});"
        );
    }
}
