using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Parses the templates in one config value, resolves what they refer to, and makes the node wait for that.</summary>
internal sealed class TemplateChecker(GraphScope scope, GraphNode node, Port parameter)
{
    /// <summary>The offsets of the values that only a run will know.</summary>
    public HashSet<int> OpenValues { get; } = [];

    public Template Check(NodeValue value, Schema? schema, bool isSecret = false)
    {
        isSecret |= schema is { IsSecret: true };
        if (value.Text is { } text && text.Contains("{{"))
        {
            return CheckString(value, schema ?? Schema.Any, isSecret);
        }

        if (!TemplateParser.MayHoldTemplate(value))
        {
            return new Template.Constant(value);
        }

        string[]? names = value.Kind == NodeValueKind.Object ? [.. value.Members.Select(member => member.Name)] : null;
        Template[] children = names is null
            ? [.. value.Items.Select(item => Check(item, schema?.Items, isSecret))]
            : [.. value.Members.Select(member => Check(member.Value, schema?.MemberOrNull(member.Name), isSecret))];
        var container = new Template.Container(names, children);
        return children.All(child => child is Template.Constant) ? new Template.Constant(WithoutEscapes(container, value)) : container;
    }

    /// <summary>The value with its escapes undone, and its templates still as they were written.</summary>
    public static NodeValue WithoutEscapes(Template template, NodeValue written) =>
        template switch
        {
            Template.Constant constant => constant.Value,
            Template.Container { Names: null } array => NodeValue
                .CreateArray(array.Children.Select((child, i) => WithoutEscapes(child, written.Items[i])))
                .At(written.Offset),
            Template.Container record => NodeValue
                .FromMembers([
                    .. written.Members.Select((member, i) => member with { Value = WithoutEscapes(record.Children[i], member.Value) }),
                ])
                .At(written.Offset),
            _ => written,
        };

    private Template CheckString(NodeValue value, Schema schema, bool isSecret)
    {
        List<Template> parts;
        try
        {
            parts = TemplateParser.Parse(value.Text!);
        }
        catch (FormatException e)
        {
            OpenValues.Add(value.Offset);
            Report(value, isSecret ? "It is malformed. To write the braces themselves, use {{ \"{{\" }}." : e.Message);
            return new Template.Constant(value);
        }

        if (!parts.OfType<Template.Reference>().Any())
        {
            return new Template.Constant((parts is [Template.Constant only] ? only.Value : "").At(value.Offset));
        }

        OpenValues.Add(value.Offset);
        if (parameter.IsLiteral)
        {
            Report(value, "Templates are not allowed in this parameter.");
            return new Template.Constant(value);
        }

        if (
            parts.Where(part => part is not Template.Constant blank || !string.IsNullOrWhiteSpace(blank.Value.Text)).ToList()
            is [Template.Reference lone]
        )
        {
            return Resolve(lone, value, schema, isSecret ? Schema.Secret : schema);
        }

        if ((schema.Types & JsonTypes.String) == 0)
        {
            Report(value, $"Text around a template makes a string, but {JsonTypeNames.Describe(schema.Types)} is needed.");
        }

        return new Template.Text(
            [
                .. parts.Select(part =>
                    part is Template.Reference reference
                        ? Resolve(reference, value, Schema.Any, isSecret ? Schema.Secret : Schema.Any)
                        : part
                ),
            ],
            IsUri: schema.Format == ValueFormat.Uri
        );
    }

    /// <param name="reference">The reference as it was parsed.</param>
    /// <param name="value">The string that holds it.</param>
    /// <param name="target">What its value must fit.</param>
    /// <param name="secrecy">Which parts of its value are secret.</param>
    private Template.Reference Resolve(Template.Reference reference, NodeValue value, Schema target, Schema secrecy)
    {
        if (reference.Root is TemplateRoot.Nodes or TemplateRoot.Inputs)
        {
            if (FindSource(reference, value) is not { } source)
            {
                return reference;
            }

            reference = reference with { Source = source, Path = [.. reference.Path.Skip(source.Node is null ? 1 : 2)] };
            CheckPath(reference, value, target);
            if (source.Node is not null)
            {
                node.Connect(new Wire(source, reference.Fallback is null ? Wire.Reference : Wire.OrderOnly, value.Offset));
            }
        }

        if (
            reference.Fallback is { } fallback
            && SchemaValidator.Explain(target, fallback, "fallback", scope.Limits) is [Violation first, ..]
        )
        {
            Report(value, $"Its {first}");
        }

        scope.Graph.NoteSecret(reference, secrecy);
        return reference;
    }

    private Source? FindSource(Template.Reference reference, NodeValue value)
    {
        switch (reference)
        {
            case { Root: TemplateRoot.Inputs, Path: [{ Text: { } input }, ..] }:
                return scope.Names.FindInput(input, value.Offset);
            case { Root: TemplateRoot.Nodes, Path: [{ Text: { } id }, { Text: { } port }, ..] }:
                return scope.Names.FindNode(id.AsSpan(), value.Offset) is { } source
                    ? scope.Names.FindOutput(source, port.AsSpan(), value.Offset)
                    : null;
            default:
                Report(
                    value,
                    $"{Wording.Quote(reference.Written)} must go on to name {(reference.Root == TemplateRoot.Nodes ? "a node and one of its outputs" : "an input")}."
                );
                return null;
        }
    }

    /// <summary>Follows the path as far as the source's schema knows.</summary>
    private void CheckPath(Template.Reference reference, NodeValue value, Schema target)
    {
        bool isClosed = reference.Source.Node is not null;
        Schema? schema = scope.Graph.SchemaOf(reference.Source);
        for (int i = 0; i < reference.Path.Length && schema is not null; i++)
        {
            string? name = reference.Path[i].Text;
            Schema? next = name is null ? schema.Items : schema.MemberOrNull(name);
            bool cannotExist =
                (schema.Types & (name is null ? JsonTypes.Array : JsonTypes.Object)) == 0
                || next is { Types: JsonTypes.None }
                || (next is null && name is not null && isClosed && schema.Shape.Properties is not null);
            if (cannotExist && reference.Fallback is null)
            {
                string suggestion = name is null
                    ? ""
                    : scope.Problems.Suggest(name, schema.Shape.Properties?.Keys ?? Enumerable.Empty<string>());
                Report(
                    value,
                    $"{Wording.Quote(reference.Written)} can never exist: there is no {(name is null ? "item" : "member")} {Wording.Show(reference.Path[i])} there.{suggestion}"
                );
            }

            schema = cannotExist ? null : next;
        }

        if (schema is not null && SchemaFit.FindMismatch(schema, target, isClosed, scope.Limits) is { } mismatch)
        {
            scope.Problems.Add(
                ProblemKind.TypeMismatch,
                value.Offset,
                $"The type of {Wording.Quote(reference.Written)} can never fit the parameter '{parameter.Name}' of node {node}: {mismatch}."
            );
        }
    }

    private void Report(NodeValue value, string problem) =>
        scope.Problems.Add(
            ProblemKind.InvalidTemplate,
            value.Offset,
            $"The template in the parameter {Wording.Quote(parameter.Name)} of node {node} cannot be used. {problem}"
        );
}
