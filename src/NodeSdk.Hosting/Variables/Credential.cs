namespace NodeSdk.Hosting.Variables;

/// <summary>Reads one of the host's credentials by name. Its value is masked wherever it goes.</summary>
[NodeProcessor("core:credential", NodeCategory.Integrations, "secret")]
internal sealed class Credential(WorkflowVariables variables) : INode<Credential.Parameters, Credential.Outputs>
{
    /// <param name="Name">The credential's name. It is fixed, so that no caller can choose another.</param>
    public readonly record struct Parameters([Configurable, Literal] string Name);

    /// <param name="Value">The credential.</param>
    public readonly record struct Outputs([Secret] NodeValue Value);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        if (variables.GetCredential(context, p.Name) is not { } value)
        {
            return new NodeError(
                NodeErrorCode.NOT_FOUND,
                $"The host has no credential {Wording.Quote(p.Name)}. Store it with PUT /api/credentials/{{name}}."
            );
        }

        return new Outputs(value);
    }
}
