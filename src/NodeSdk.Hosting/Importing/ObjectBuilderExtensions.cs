namespace NodeSdk.Hosting.Importing;

/// <summary>Helps the converters leave out objects that would be empty.</summary>
internal static class ObjectBuilderExtensions
{
    /// <summary>Builds the object, or returns JSON null if it has no members.</summary>
    public static NodeValue BuildUnlessEmpty(this ObjectBuilder members) => members.Count > 0 ? members.Build() : NodeValue.Null;
}
