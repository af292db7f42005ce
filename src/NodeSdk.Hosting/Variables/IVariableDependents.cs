namespace NodeSdk.Hosting.Variables;

/// <summary>
/// The workflows that must be loaded again when a variable changes, because their triggers are configured from variables.
/// </summary>
internal interface IVariableDependents
{
    bool DependsOnVariables(string workflowId);

    Task ReloadAsync();
}
