namespace NodeSdk.Generators.Model;

/// <summary>The static method that a node consists of.</summary>
/// <param name="FullName">Its name in generated code, with its type.</param>
/// <param name="ClassName">The simple name of the class that is generated around it.</param>
/// <param name="Arguments">What is passed for each of its parameters.</param>
/// <param name="Returns">What it returns, inside any task.</param>
/// <param name="ReturnType">Its whole return type in generated code.</param>
internal sealed record MethodModel(
    string FullName,
    string ClassName,
    EquatableArray<MethodArgument> Arguments,
    ReturnKind Returns,
    string ReturnType
);

/// <summary>One argument of a node's method: a C# expression over <c>p</c> and <c>context</c>, or else a service.</summary>
internal sealed record MethodArgument(string? Expression, ServiceModel? Service = null);

/// <summary>How what a method returns becomes the node's outputs.</summary>
internal enum ReturnKind
{
    Nothing,

    /// <summary>It is the one output <c>result</c>.</summary>
    Value,

    /// <summary>It is a <c>NodeResult</c> of the one output <c>result</c>.</summary>
    ResultOfValue,

    /// <summary>It has a member for each output, or is a <c>NodeResult</c> of that.</summary>
    Outputs,
}
