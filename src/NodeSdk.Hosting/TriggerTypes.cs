using NodeSdk.Hosting.Triggers;

namespace NodeSdk.Hosting;

/// <summary>Recognises trigger node types, for the code that reads graphs and needs to know nothing else about triggers.</summary>
internal static class TriggerTypes
{
    public static bool IsTrigger(NodeDescriptor type) => type.Definition.NodeClass.IsAssignableTo(typeof(ITrigger));

    public static bool IsManual(NodeDescriptor type) => type.Definition.NodeClass == typeof(Manual);
}
