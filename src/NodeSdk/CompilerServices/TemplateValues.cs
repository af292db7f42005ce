using System.ComponentModel;
using System.Text;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>The operations that templates are made of.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TemplateValues
{
    /// <summary>Follows names and indexes. Null where one is missing.</summary>
    public static NodeValue? Follow(NodeValue? start, params ReadOnlySpan<NodeValue> path)
    {
        if (start is not { } value)
        {
            return start;
        }

        foreach (NodeValue step in path)
        {
            if (step.Text is { } name ? !value.TryGet(name, out value) : step.GetInt() >= value.Items.Length)
            {
                return default(NodeValue?);
            }

            value = step.Text is null ? value.Items[step.GetInt()] : value;
        }

        return value;
    }

    /// <summary>Joins values into a string. Any but a string is written as JSON.</summary>
    public static NodeValue Join(params ReadOnlySpan<NodeValue> parts)
    {
        string[] texts = new string[parts.Length];
        for (int i = 0; i < texts.Length; i++)
        {
            texts[i] = TextOf(parts[i]);
        }

        return string.Concat(texts);
    }

    /// <summary>Joins values into a URI, percent-encoding each that is data and does not start it.</summary>
    public static NodeValue JoinUri(ReadOnlySpan<NodeValue> parts, ReadOnlySpan<bool> isData)
    {
        var uri = new StringBuilder();
        (bool isInPath, bool isAtStart) = (true, true);
        for (int i = 0; i < parts.Length; i++)
        {
            string text = TextOf(parts[i]);
            bool isEncoded = isData[i] && !isAtStart;

            // No encoding keeps these from being read as "this folder" and "the one above".
            if (isEncoded && isInPath && text is "." or "..")
            {
                throw new NodeErrorException(
                    new NodeError(NodeErrorCode.VALIDATION_ERROR, $"The value \"{text}\" cannot be put into the path of a URI.")
                );
            }

            uri.Append(
                isEncoded ? Uri.EscapeDataString(text)
                : isAtStart ? text.TrimStart()
                : text
            );
            isInPath &= isEncoded || !text.AsSpan().ContainsAny('?', '#');
            isAtStart &= !isData[i] && uri.Length == 0;
        }

        return uri.ToString();
    }

    /// <summary>The error for a path that is missing.</summary>
    public static NodeError Missing(string parameter, string path) =>
        new(
            NodeErrorCode.MISSING_CONFIG,
            $"The template in the parameter {Wording.Quote(parameter)} refers to {Wording.Quote(path)}, which has no value. Give it one, or add a fallback with ??.",
            details: NodeValue.CreateObject(("parameter", parameter), ("path", path))
        );

    private static string TextOf(NodeValue value) =>
        value.Text ?? (value.Tag == ValueTag.Int64 ? Numbers.ToText(value) : value.ToJsonString());
}
