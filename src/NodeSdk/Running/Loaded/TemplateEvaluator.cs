using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Values;

namespace NodeSdk.Running;

/// <summary>Evaluates parsed templates against the slots of a run. What a reference finds is data, and is never parsed again.</summary>
internal sealed class TemplateEvaluator(RunFrame frame)
{
    /// <summary>
    /// Returns a template's value. If it refers to a path with no value, returns null and sets <paramref name="missing"/> to that
    /// reference.
    /// </summary>
    public NodeValue? Evaluate(Template template, out Template.Reference? missing)
    {
        missing = null;
        if (template is Template.Reference reference)
        {
            NodeValue? found = Find(reference) ?? reference.Fallback;
            missing = found is null ? reference : null;
            return found;
        }

        if (template is Template.Constant constant)
        {
            return constant.Value;
        }

        Template[] children = template is Template.Text text ? text.Parts : ((Template.Container)template).Children;
        var values = new NodeValue[children.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Evaluate(children[i], out missing) ?? default;
            if (missing is not null)
            {
                return default(NodeValue?);
            }
        }

        return Combine(template, values);
    }

    /// <summary>Returns the value that a reference leads to, or null if there is none. It ignores the reference's fallback.</summary>
    public NodeValue? Find(Template.Reference reference)
    {
        NodeValue? root = reference.Root switch
        {
            TemplateRoot.Trigger => frame.Scope.FindTrigger(),
            TemplateRoot.Vars => frame.Scope.FindVariables(),
            _ => frame.Slots[frame.Plan.Layout.SlotOf(reference.Source)].Find(),
        };
        return TemplateValues.Follow(root, reference.Path);
    }

    /// <summary>Builds a string, an object or an array from the values of a template's parts.</summary>
    private static NodeValue Combine(Template template, NodeValue[] values) =>
        template switch
        {
            Template.Text { IsUri: true } uri => TemplateValues.JoinUri(values, [.. uri.Parts.Select(part => part is Template.Reference)]),
            Template.Text => TemplateValues.Join(values),
            Template.Container { Names: { } names } => NodeValue.FromMembers([.. names.Select((name, i) => new Member(name, values[i]))]),
            _ => NodeValue.FromItems(values),
        };
}
