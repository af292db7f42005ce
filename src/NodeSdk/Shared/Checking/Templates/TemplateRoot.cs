namespace NodeSdk.Checking;

/// <summary>The first name in the path of a template's reference.</summary>
internal enum TemplateRoot
{
    Nodes,
    Inputs,
    Trigger,
    Vars,
}
