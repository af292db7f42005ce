using System.ComponentModel.DataAnnotations;
using System.Text;
using System.Text.RegularExpressions;
using NodeSdk.Linked;

namespace NodeSdk.Nodes.Text;

/// <summary>Trims text, changes its case, replaces a part or cuts one out.</summary>
[NodeProcessor("core:text", NodeCategory.Processing, Label = "Text", Pure = true)]
internal sealed class ChangeText : INode<ChangeText.Parameters, ChangeText.Outputs>
{
    /// <summary>The changes that can be made to text.</summary>
    public enum TextOperation
    {
        Trim,
        Upper,
        Lower,
        Replace,
        ReplacePattern,
        Slice,
    }

    /// <param name="Text">The text.</param>
    /// <param name="Operation">What to do.</param>
    /// <param name="Search">What to replace: text, or a .NET regular expression for replacePattern.</param>
    /// <param name="Replacement">What to put in its place.</param>
    /// <param name="Start">Where a slice starts, in characters; below 0, from the end.</param>
    /// <param name="Length">How long a slice is at most.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string Text,
        [Connectable, Configurable] TextOperation Operation,
        [Connectable, Configurable] string Search = "",
        [Connectable, Configurable] string Replacement = "",
        [Connectable, Configurable] int Start = 0,
        [Connectable, Configurable, Range(0, int.MaxValue)] int? Length = null
    );

    /// <param name="Text">The result.</param>
    /// <param name="Length">Its length in characters.</param>
    public readonly record struct Outputs(string Text, int Length);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        try
        {
            string text = Change(p, context.Limits.RegexTimeout);
            return new Outputs(text, text.EnumerateRunes().Count());
        }
        catch (Exception e) when (e is RegexParseException or RegexMatchTimeoutException)
        {
            return JsonLibraries.PatternError(e);
        }
    }

    private static string Change(Parameters p, TimeSpan regexTimeout) =>
        p.Operation switch
        {
            TextOperation.Trim => p.Text.Trim(),
            TextOperation.Upper => p.Text.ToUpperInvariant(),
            TextOperation.Lower => p.Text.ToLowerInvariant(),
            TextOperation.Replace when p.Search.Length == 0 => p.Text,
            TextOperation.Replace => p.Text.Replace(p.Search, p.Replacement, StringComparison.Ordinal),
            TextOperation.ReplacePattern => Regex.Replace(p.Text, p.Search, p.Replacement, RegexOptions.CultureInvariant, regexTimeout),
            _ => Slice(p),
        };

    /// <summary>Cuts out a part, counting in code points so that no emoji is cut in half.</summary>
    private static string Slice(Parameters p)
    {
        Rune[] characters = [.. p.Text.EnumerateRunes()];
        int start = p.Start < 0 ? characters.Length + p.Start : p.Start;
        return string.Concat(characters.Skip(start).Take(p.Length ?? int.MaxValue));
    }
}
