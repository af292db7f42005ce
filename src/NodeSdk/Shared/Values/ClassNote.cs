namespace NodeSdk.Values;

/// <summary>
/// Says which class a JSON object was written from. With it, a port can tell after a resume that rebuilding the object would lose
/// something.
/// </summary>
/// <param name="Classes">The full names of the class and then of its base classes, with a space between them.</param>
/// <param name="IsSliced">Whether the object was written as one of its base classes, and so lacks members.</param>
internal sealed record ClassNote(string Classes, bool IsSliced)
{
    public string Class => Classes.Split(' ')[0];

    public bool Includes(string className) => Array.IndexOf(Classes.Split(' '), className) >= 0;
}
