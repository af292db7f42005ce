using System.ComponentModel;

namespace NodeSdk.CompilerServices;

/// <summary>When a snapshot records the class of a value beside its JSON.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ClassRecording
{
    /// <summary>Never, because the JSON says all that there is to say.</summary>
    Never,

    /// <summary>When the value is of a subclass, whose own members the JSON lacks.</summary>
    WhenSliced,

    /// <summary>Always, because the type has state that its JSON lacks, setters with code, or a base type that a port may have.</summary>
    Always,

    /// <summary>Always, because the type has subclasses that are written whole but have no discriminator.</summary>
    Polymorphic,
}
