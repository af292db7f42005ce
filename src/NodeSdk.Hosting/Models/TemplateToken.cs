namespace NodeSdk.Hosting;

/// <summary>
/// A placeholder, written <c>[[name]]</c> in the strings of a workflow template, which is filled in when that is applied.
/// </summary>
/// <param name="Name">Its name.</param>
/// <param name="Label">The name shown to people.</param>
/// <param name="Default">The value to use if none is given. Without a default, a value must be given.</param>
public sealed record TemplateToken(string Name, string? Label = null, string? Default = null);
