using NodeSdk.Hosting.Memory;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Variables;

/// <summary>Reads one of this workflow's variables as it is now. A template gives it as it was when the run started or resumed.</summary>
[NodeProcessor("core:get-variable", NodeCategory.Data)]
internal sealed class GetVariable(WorkflowVariables variables) : INode<GetVariable.Parameters, ReadOutputs>
{
    /// <param name="Name">The variable's name.</param>
    /// <param name="Default">The value to return if there is no such variable.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string Name,
        [Connectable, Configurable] NodeValue Default = default
    );

    public NodeResult<ReadOutputs> Process(Parameters p, NodeContext context)
    {
        if (variables.Get(ICurrentRun.Of(context).WorkflowId, p.Name) is not { } variable)
        {
            return new ReadOutputs(p.Default, Found: false);
        }

        variable.AddSecretsTo(context.GetSecrets());
        return new ReadOutputs(variable.Value, Found: true);
    }
}
