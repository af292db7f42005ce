namespace NodeSdk;

/// <summary>Stands for no parameters, or no outputs.</summary>
public readonly record struct None
{
    /// <summary>What a node with no outputs returns.</summary>
    public static None Value => default;
}
