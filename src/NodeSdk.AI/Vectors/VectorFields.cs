namespace NodeSdk.AI.Vectors;

/// <summary>The names of the fields of a record in a vector collection.</summary>
internal static class VectorFields
{
    public const string Id = "id";
    public const string Text = "text";

    /// <summary>The field that holds the metadata, as JSON text.</summary>
    public const string Metadata = "metadata";
    public const string Vector = "vector";
}
