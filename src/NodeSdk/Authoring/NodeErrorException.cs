namespace NodeSdk;

/// <summary>Carries an error out of the runtime's own code, where there is no result to return it in.</summary>
internal sealed class NodeErrorException(NodeError error) : Exception(error.Message)
{
    public NodeError Error => error;
}
