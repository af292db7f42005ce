using System.ComponentModel;
using System.Reflection;
using NodeSdk.Hosting;

namespace NodeSdk.CompilerServices;

/// <summary>The base of the class that the generator emits to describe an extension.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ExtensionDeclaration : Declaration
{
    internal abstract Assembly Assembly { get; }

    /// <summary>Creates an instance of the extension's class.</summary>
    public abstract IExtension Create();
}

/// <inheritdoc/>
/// <typeparam name="T">The extension's class.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ExtensionDeclaration<T> : ExtensionDeclaration
{
    internal override Assembly Assembly => typeof(T).Assembly;
}
