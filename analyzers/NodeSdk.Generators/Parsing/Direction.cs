namespace NodeSdk.Generators.Parsing;

/// <summary>Says whether a record holds parameters or outputs.</summary>
internal enum Direction
{
    /// <summary>Parameters are read from JSON, so generated code must be able to build their records.</summary>
    In,

    /// <summary>Outputs are only written.</summary>
    Out,
}
