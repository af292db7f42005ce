using System.Buffers;
using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Reads a C# value from JSON. A type that can be null reads null: whether null will do is checked afterwards.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate bool JsonReader<T>(NodeValue json, out T value);
