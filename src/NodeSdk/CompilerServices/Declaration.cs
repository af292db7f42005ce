using System.ComponentModel;

namespace NodeSdk.CompilerServices;

/// <summary>
/// Something other than a node type that an assembly declares for the host, such as an event type. The assembly's catalog carries it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Declaration
{
    /// <summary>The arguments of the declaring attribute, as a JSON object in UTF-8.</summary>
    public abstract ReadOnlySpan<byte> Metadata { get; }

    /// <summary>Returns a catalog with the node types of <paramref name="catalog"/> and these declarations.</summary>
    public static NodeCatalog AddTo(NodeCatalog catalog, params Declaration[] declarations) => new(catalog) { Declarations = declarations };
}
