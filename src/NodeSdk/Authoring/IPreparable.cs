using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>A node that checks and prepares its constant config once, when the graph is compiled. It may keep the result in fields.</summary>
public interface IPreparable
{
    /// <summary>Called once, before any run.</summary>
    void Prepare(NodePreparation preparation);
}
