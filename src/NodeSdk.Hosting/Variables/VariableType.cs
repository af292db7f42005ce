using System.Diagnostics.CodeAnalysis;

namespace NodeSdk.Hosting;

/// <summary>What a variable may hold.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are JSON Schema's names.")]
public enum VariableType
{
    /// <summary>Text.</summary>
    String,

    /// <summary>Any number.</summary>
    Number,

    /// <summary>A whole number.</summary>
    Integer,

    /// <summary>True or false.</summary>
    Boolean,

    /// <summary>A JSON object.</summary>
    Object,

    /// <summary>A JSON array.</summary>
    Array,
}
