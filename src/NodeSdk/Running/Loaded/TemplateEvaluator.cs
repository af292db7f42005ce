using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Values;

namespace NodeSdk.Running;

/// <summary>Evaluates parsed templates against the slots of a run. What a reference finds is data, and is never parsed again.</summary>
internal sealed class TemplateEvaluator(RunFrame frame)
{
    /// <summary>Null where a path is missing, and <paramref name="missing"/> then says which.</summary>
    public NodeValue? Evaluate(Template template, out Template.Reference? missing)
    {
        missing = null;
        if (template is Template.Reference reference)
        {
            NodeValue? found = Find(reference) ?? reference.Fallback;
            missing = found is null ? reference : null;
            return found;
        }

        Template[]? children = (template as Template.Text)?.Parts ?? (template as Template.Container)?.Children;
        NodeValue[] values = children is null ? [] : new NodeValue[children.Length];
        for (int i = 0; i < values.Length && missing is null; i++)
        {
            values[i] = Evaluate(children![i], out missing) ?? default;
        }

        return missing is not null
            ? default(NodeValue?)
            : template switch
            {
                Template.Text { IsUri: true } uri => TemplateValues.JoinUri(
                    values,
                    [.. uri.Parts.Select(part => part is Template.Reference)]
                ),
                Template.Text => TemplateValues.Join(values),
                Template.Container { Names: { } names } => NodeValue.FromMembers([
                    .. names.Select((name, i) => new Member(name, values[i])),
                ]),
                Template.Container => NodeValue.FromItems(values),
                _ => ((Template.Constant)template).Value,
            };
    }

    /// <summary>What a reference leads to, ignoring its fallback.</summary>
    public NodeValue? Find(Template.Reference reference) =>
        TemplateValues.Follow(
            reference.Root switch
            {
                TemplateRoot.Trigger => frame.Scope.FindTrigger(),
                TemplateRoot.Vars => frame.Scope.FindVariables(),
                _ => frame.Slots[frame.Plan.Layout.SlotOf(reference.Source)].Find(),
            },
            reference.Path
        );
}
