using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes templates as C#.</summary>
internal sealed class TemplateEmitter(GraphCode graph, Identifiers locals)
{
    /// <summary>What a reference leads to, as a <c>NodeValue?</c>, ignoring its fallback.</summary>
    public static string Find(GraphCode graph, Template.Reference reference)
    {
        string start = reference.Root switch
        {
            TemplateRoot.Trigger => "Trigger",
            TemplateRoot.Vars => "Variables",
            _ => graph.Find(reference.Source),
        };
        return $"TemplateValues.Follow({string.Join(", ", reference.Path.Select(ValueLiterals.Of).Prepend(start))})";
    }

    /// <summary>Writes the statements that look up each reference, and returns the expression for the value.</summary>
    public string Write(CodeWriter code, Template template, Port port) =>
        template switch
        {
            Template.Reference { Fallback: { } fallback } reference => $"({Find(graph, reference)} ?? {ValueLiterals.Of(fallback)})",
            Template.Reference reference => WriteLookup(code, reference, port),
            Template.Text { IsUri: true } uri =>
                $"TemplateValues.JoinUri([{string.Join(", ", WriteAll(code, uri.Parts, port))}], [{string.Join(", ", uri.Parts.Select(part => part is Template.Reference ? "true" : "false"))}])",
            Template.Text text => $"TemplateValues.Join([{string.Join(", ", WriteAll(code, text.Parts, port))}])",
            Template.Container { Names: { } names } members => ValueLiterals.Object(
                names.Zip(WriteAll(code, members.Children, port), (name, value) => (name, value))
            ),
            Template.Container items => ValueLiterals.Array(WriteAll(code, items.Children, port)),
            _ => ValueLiterals.Of(((Template.Constant)template).Value),
        };

    private string[] WriteAll(CodeWriter code, Template[] templates, Port port) =>
        [.. templates.Select(template => Write(code, template, port))];

    private string WriteLookup(CodeWriter code, Template.Reference reference, Port port)
    {
        string local = locals.Take("found");
        code.If(
                $"{Find(graph, reference)} is not {{ }} {local}",
                port.SkipsWhenMissing
                    ? StepEmitter.Skip
                    : $"return StepOutcome.Failed(TemplateValues.Missing({Literals.Quote(port.Name)}, {Literals.Quote(reference.Written)}));"
            )
            .Gap();
        return local;
    }
}
