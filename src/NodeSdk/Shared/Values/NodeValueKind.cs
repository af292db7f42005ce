using System.Diagnostics.CodeAnalysis;

namespace NodeSdk;

/// <summary>The JSON type of a <see cref="NodeValue"/>.</summary>
[SuppressMessage("Naming", "CA1720:Identifier contains type name", Justification = "These are JSON's names.")]
public enum NodeValueKind
{
    /// <summary><c>null</c>.</summary>
    Null,

    /// <summary><c>true</c> or <c>false</c>.</summary>
    Boolean,

    /// <summary>A number of any size and precision.</summary>
    Number,

    /// <summary>Text.</summary>
    String,

    /// <summary>A list of values.</summary>
    Array,

    /// <summary>Named values, in order.</summary>
    Object,
}
