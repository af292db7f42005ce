using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the template of one parameter as C#.</summary>
internal sealed class TemplateEmitter(GraphCode graph, Identifiers locals, Port port)
{
    /// <summary>
    /// Returns the expression for what a reference leads to, as a <c>NodeValue?</c>. The reference's fallback is ignored.
    /// </summary>
    public static string Follow(GraphCode graph, Template.Reference reference)
    {
        string start = reference.Root switch
        {
            TemplateRoot.Trigger => "Trigger",
            TemplateRoot.Vars => "Variables",
            _ => graph.JsonOrNullOf(reference.Source),
        };
        return $"TemplateValues.Follow({string.Join(", ", reference.Path.Select(ValueLiterals.Of).Prepend(start))})";
    }

    /// <summary>Writes the statements that look up each reference, and returns the expression for the value.</summary>
    public string Write(CodeWriter code, Template template) =>
        template switch
        {
            Template.Reference { Fallback: { } fallback } reference => $"({Follow(graph, reference)} ?? {ValueLiterals.Of(fallback)})",
            Template.Reference reference => WriteLookup(code, reference),
            Template.Text text => WriteText(code, text),
            Template.Container container => WriteContainer(code, container),
            _ => ValueLiterals.Of(((Template.Constant)template).Value),
        };

    private string[] WriteAll(CodeWriter code, Template[] templates) => [.. templates.Select(template => Write(code, template))];

    private string WriteText(CodeWriter code, Template.Text text)
    {
        string parts = string.Join(", ", WriteAll(code, text.Parts));
        if (!text.IsUri)
        {
            return $"TemplateValues.Join([{parts}])";
        }

        string isReference = string.Join(", ", text.Parts.Select(part => Literals.Bool(part is Template.Reference)));
        return $"TemplateValues.JoinUri([{parts}], [{isReference}])";
    }

    private string WriteContainer(CodeWriter code, Template.Container container)
    {
        string[] values = WriteAll(code, container.Children);
        return container.Names is { } names
            ? ValueLiterals.Object(names.Zip(values, (name, value) => (name, value)))
            : ValueLiterals.Array(values);
    }

    private string WriteLookup(CodeWriter code, Template.Reference reference)
    {
        string local = locals.Take("found");
        string error = $"TemplateValues.Missing({Literals.Quote(port.Name)}, {Literals.Quote(reference.Written)})";
        string whenMissing = port.SkipsWhenMissing ? StepEmitter.Skip : $"return StepOutcome.Failed({error});";
        code.If($"{Follow(graph, reference)} is not {{ }} {local}", whenMissing).Gap();
        return local;
    }
}
