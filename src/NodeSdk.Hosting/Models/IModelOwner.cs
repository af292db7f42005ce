namespace NodeSdk.Hosting;

/// <summary>A kind of workflow that an application owns, and sets rules for.</summary>
public interface IModelOwner
{
    /// <summary>Returns the rules. A host calls this once.</summary>
    ModelRules GetRules();
}
