using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Parses the templates in one config value, resolves what they refer to, and makes the node wait for that.</summary>
internal sealed class TemplateChecker(GraphScope scope, GraphNode node, Port parameter)
{
    /// <summary>The offsets of the strings that hold a template, whose values only a run will know.</summary>
    public HashSet<int> TemplateOffsets { get; } = [];

    /// <summary>Parses and checks the templates in a value and in all its items and members.</summary>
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

    /// <summary>Returns the value with its escaped braces undone, and its references still as they were written.</summary>
    public static NodeValue WithoutEscapes(Template template, NodeValue written)
    {
        if (template is Template.Constant constant)
        {
            return constant.Value;
        }

        if (template is not Template.Container container)
        {
            return written;
        }

        if (container.Names is null)
        {
            NodeValue[] items = [.. container.Children.Select((child, i) => WithoutEscapes(child, written.Items[i]))];
            return NodeValue.FromItems(items).At(written.Offset);
        }

        Template[] children = container.Children;
        Member[] members = [.. written.Members.Select((member, i) => member with { Value = WithoutEscapes(children[i], member.Value) })];
        return NodeValue.FromMembers(members).At(written.Offset);
    }

    private Template CheckString(NodeValue value, Schema schema, bool isSecret)
    {
        List<Template> parts;
        try
        {
            parts = TemplateParser.Parse(value.Text!);
        }
        catch (FormatException e)
        {
            TemplateOffsets.Add(value.Offset);
            Report(value, isSecret ? "It is malformed. To write the braces themselves, use {{ \"{{\" }}." : e.Message);
            return new Template.Constant(value);
        }

        if (!parts.OfType<Template.Reference>().Any())
        {
            NodeValue unescaped = parts is [Template.Constant only] ? only.Value : "";
            return new Template.Constant(unescaped.At(value.Offset));
        }

        TemplateOffsets.Add(value.Offset);
        if (parameter.IsLiteral)
        {
            Report(value, "Templates are not allowed in this parameter.");
            return new Template.Constant(value);
        }

        // A reference with only white space around it gives its value as it is, rather than as text.
        Template[] significant = [.. parts.Where(part => !IsWhiteSpace(part))];
        if (significant is [Template.Reference lone])
        {
            return Resolve(lone, value, schema, isSecret ? Schema.Secret : schema);
        }

        if ((schema.Types & JsonTypes.String) == 0)
        {
            Report(value, $"Text around a template makes a string, but {JsonTypeNames.Describe(schema.Types)} is needed.");
        }

        for (int i = 0; i < parts.Count; i++)
        {
            if (parts[i] is Template.Reference reference)
            {
                parts[i] = Resolve(reference, value, Schema.Any, isSecret ? Schema.Secret : Schema.Any);
            }
        }

        return new Template.Text([.. parts], IsUri: schema.Format == ValueFormat.Uri);
    }

    private static bool IsWhiteSpace(Template part) => part is Template.Constant constant && string.IsNullOrWhiteSpace(constant.Value.Text);

    /// <summary>Finds what a reference refers to, checks its path and its fallback, and makes the node wait for its source.</summary>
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

            // The names that found the source leave the path: an input's, or a node's and its output's.
            int namesUsed = source.Node is null ? 1 : 2;
            reference = reference with { Source = source, Path = [.. reference.Path.Skip(namesUsed)] };
            CheckPath(reference, value, target);
            if (source.Node is not null)
            {
                node.Connect(
                    new IncomingEdge(source, reference.Fallback is null ? IncomingEdge.Reference : IncomingEdge.OrderOnly, value.Offset)
                );
            }
        }

        if (reference.Fallback is { } fallback)
        {
            Violation[] violations = SchemaValidator.Explain(target, fallback, "fallback", scope.Limits);
            if (violations.Length > 0)
            {
                Report(value, $"Its {violations[0]}");
            }
        }

        scope.Graph.TrackSecrets(reference, secrecy);
        return reference;
    }

    private Source? FindSource(Template.Reference reference, NodeValue value)
    {
        switch (reference)
        {
            case { Root: TemplateRoot.Inputs, Path: [{ Text: { } input }, ..] }:
                return scope.Names.FindInput(input, value.Offset, parameter.Name);
            case { Root: TemplateRoot.Nodes, Path: [{ Text: { } id }, { Text: { } port }, ..] }:
                return scope.Names.FindNode(id.AsSpan(), value.Offset, parameter.Name) is { } source
                    ? scope.Names.FindOutput(source, port.AsSpan(), value.Offset, parameter.Name)
                    : null;
            default:
                string missing = reference.Root == TemplateRoot.Nodes ? "a node and one of its outputs" : "an input";
                Report(value, $"{Wording.Quote(reference.Written)} must go on to name {missing}.");
                return null;
        }
    }

    /// <summary>Follows a path as far as the source's schema describes it, and checks that what it leads to can fit the target.</summary>
    private void CheckPath(Template.Reference reference, NodeValue value, Schema target)
    {
        bool isClosed = reference.Source.Node is not null;
        Schema schema = scope.Graph.SchemaOf(reference.Source);
        foreach (NodeValue step in reference.Path)
        {
            Schema? next = step.Text is { } name ? schema.MemberOrNull(name) : schema.Items;
            if (!CanExist(schema, step, next, isClosed))
            {
                if (reference.Fallback is null)
                {
                    Report(value, $"{Wording.Quote(reference.Written)} can never exist: {DescribeMissing(schema, step)}");
                }

                return;
            }

            if (next is null)
            {
                return;
            }

            schema = next;
        }

        if (SchemaFit.FindMismatch(schema, target, isClosed, scope.Limits) is { } mismatch)
        {
            string written = Wording.Quote(reference.Written);
            scope.Problems.Add(
                ProblemKind.TypeMismatch,
                value.Offset,
                $"The type of {written} can never fit the parameter '{parameter.Name}' of node {node}: {mismatch}.",
                parameter: parameter.Name
            );
        }
    }

    /// <summary>Whether a value of <paramref name="owner"/> can have the member or item that one step of a path names.</summary>
    private static bool CanExist(Schema owner, NodeValue step, Schema? stepSchema, bool isClosed)
    {
        bool isMember = step.Text is not null;
        if ((owner.Types & (isMember ? JsonTypes.Object : JsonTypes.Array)) == 0)
        {
            return false;
        }

        if (stepSchema is not null)
        {
            return stepSchema.Types != JsonTypes.None;
        }

        bool listsEveryMember = isClosed && owner.Shape.Properties is not null;
        return !isMember || !listsEveryMember;
    }

    private string DescribeMissing(Schema owner, NodeValue step)
    {
        if (step.Text is not { } name)
        {
            return $"there is no item {Wording.Show(step)} there.";
        }

        string suggestion = scope.Problems.Suggest(name, owner.Shape.Properties?.Keys ?? Enumerable.Empty<string>());
        return $"there is no member {Wording.Show(step)} there.{suggestion}";
    }

    private void Report(NodeValue value, string problem) =>
        scope.Problems.Add(
            ProblemKind.InvalidTemplate,
            value.Offset,
            $"The template in the parameter {Wording.Quote(parameter.Name)} of node {node} cannot be used. {problem}",
            parameter: parameter.Name
        );
}
