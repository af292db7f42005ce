using Microsoft.Extensions.Logging;
using NodeSdk.Running;

namespace NodeSdk;

/// <summary>
/// A node's view of the run that called it. It is borrowed: once that run has ended, every member throws
/// <see cref="InvalidOperationException"/>. Whatever would allocate is made on first use.
/// </summary>
public readonly struct NodeContext
{
    private readonly Loan _loan;

    internal NodeContext(Loan loan) => _loan = loan;

    /// <summary>The node's id in its graph.</summary>
    public string NodeId => _loan.Run.Graph.Nodes[_loan.Node].Id;

    /// <summary>Identifies this run.</summary>
    public string RunId => _loan.Run.Resources.GetRunId(_loan);

    /// <summary>Which call of the node this is within the run, from 1.</summary>
    public int Attempt => _loan.Confirm(_loan.Run.Resources.AttemptOf(_loan.Node));

    /// <summary>The same for every attempt of this node in this run, and for nothing else. Give it to a service that must not act twice.</summary>
    public string IdempotencyKey => $"{RunId}/{Uri.EscapeDataString(NodeId)}";

    /// <summary>Cancelled when the run is, when another node fails it, or when this node's time is up.</summary>
    public CancellationToken CancellationToken => _loan.Run.Resources.GetToken(_loan);

    /// <summary>A logger named after the node's type.</summary>
    public ILogger Logger => _loan.Run.Graph.GetLogger(_loan.Node);

    /// <summary>The services of this run's scope, which is disposed when the run ends.</summary>
    public IServiceProvider Services => _loan.Run.Resources.GetServices(_loan);

    /// <summary>The clock that the run's timeouts and delays use.</summary>
    public TimeProvider TimeProvider => _loan.Run.Graph.TimeProvider;

    /// <summary>The node's config, as the graph file has it.</summary>
    public NodeValue Config => _loan.Run.Graph.Nodes[_loan.Node].Config is { IsNull: false } config ? config : NodeValue.CreateObject();

    /// <summary>The node's resolved parameters, by name.</summary>
    public ParameterBag Parameters => new(_loan.Confirm(_loan));
}
