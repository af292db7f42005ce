using NodeSdk.Nodes.Data;

namespace NodeSdk.Nodes.Flow;

/// <summary>Pauses until someone answers true or false, or { "approved": true, "comment": "..." }.</summary>
[NodeProcessor("core:approval", NodeCategory.Forms)]
internal sealed class Approval : INode<Approval.Parameters, Approval.Outputs>
{
    /// <param name="Message">What to ask.</param>
    /// <param name="Value">What is to be approved.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string Message = "Do you approve?",
        [Connectable, Configurable] NodeValue Value = default
    );

    /// <param name="Approved">Taken, with the value, if it is approved.</param>
    /// <param name="Rejected">Taken, with the value, if it is not.</param>
    /// <param name="Comment">The answer's comment.</param>
    public readonly record struct Outputs(
        Branch<NodeValue> Approved = default,
        Branch<NodeValue> Rejected = default,
        Optional<string> Comment = default
    );

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        NodeValue answer = context.Answer.GetValueOrDefault(default);
        NodeValue verdict = answer.TryGet("approved", out NodeValue member) ? member : answer;
        if (verdict.Kind != NodeValueKind.Boolean)
        {
            return NodeResult.Pause(CreateQuestion(p, wasAnsweredWrongly: context.Answer.HasValue));
        }

        Optional<string> comment = answer.TryGet("comment", out NodeValue text) && !text.IsNull ? Optional.Of(text.AsText()) : default;
        return verdict.GetBool()
            ? new Outputs(Approved: Branch.Take(p.Value), Comment: comment)
            : new Outputs(Rejected: Branch.Take(p.Value), Comment: comment);
    }

    private static NodeValue CreateQuestion(Parameters p, bool wasAnsweredWrongly)
    {
        List<(string, NodeValue)> question = [("message", p.Message), ("value", p.Value)];
        if (wasAnsweredWrongly)
        {
            question.Add(("problem", "The answer must be true or false."));
        }

        return NodeValue.CreateObject(question);
    }
}
