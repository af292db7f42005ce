using System.ComponentModel;

namespace NodeSdk.CompilerServices;

/// <summary>
/// Reads a C# value from JSON, and returns whether the JSON fits. A reader of a nullable type accepts null; the binder checks afterwards
/// whether the port allows it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate bool JsonReader<T>(NodeValue json, out T value);
