namespace NodeSdk.Hosting;

/// <summary>Where a host keeps a graph's <c>x-editor</c>, which holds an editor's own data.</summary>
public enum RawDataStorage
{
    /// <summary>In the graph.</summary>
    WithModel,

    /// <summary>Apart from the graph, which holds only its hash.</summary>
    Apart,

    /// <summary>Nowhere.</summary>
    None,
}
