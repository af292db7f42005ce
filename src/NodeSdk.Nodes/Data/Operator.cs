namespace NodeSdk.Nodes.Data;

/// <summary>The tests that <see cref="Comparison"/> can make.</summary>
internal enum Operator
{
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Contains,
    Matches,
    Empty,
    NotEmpty,
}
