namespace NodeSdk;

/// <summary>
/// A node that checks and prepares its constant config once, when its graph is loaded or its generated graph is created. It may keep the
/// result in fields.
/// </summary>
public interface IPreparable
{
    /// <summary>Checks and prepares the node's config. It is called once, before any run.</summary>
    void Prepare(NodePreparation preparation);
}
