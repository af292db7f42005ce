namespace NodeSdk.Generators.Model;

/// <summary>How a node is called. An explicit implementation can be reached only through its interface.</summary>
internal sealed record CallModel(bool IsAsync, bool IsExplicit)
{
    /// <summary>Whether another assembly can name the class and both its records.</summary>
    public bool IsPublic { get; init; }

    public bool IsPreparable { get; init; }
}
