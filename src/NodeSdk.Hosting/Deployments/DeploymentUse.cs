using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Hosting.Deployments;

/// <summary>One use of a deployment, such as a run. Until it is disposed, the nodes are not disposed and their extensions stay.</summary>
internal readonly struct DeploymentUse : IAsyncDisposable
{
    /// <summary>Takes over a use that <see cref="Deployment.Uses"/> has already counted.</summary>
    public DeploymentUse(Deployment deployment)
    {
        Deployment = deployment;
        foreach (Activation extension in deployment.Extensions)
        {
            extension.Enter();
        }
    }

    public Deployment Deployment { get; }

    public async ValueTask DisposeAsync()
    {
        // The nodes go first, since they may need their extension's services to be disposed.
        await Deployment.Uses.LeaveAsync();
        foreach (Activation extension in Deployment.Extensions)
        {
            extension.Leave();
        }
    }
}
