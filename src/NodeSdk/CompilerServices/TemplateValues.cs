using System.ComponentModel;
using System.Text;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>The operations that evaluate a template. Loaded and generated graphs both use them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TemplateValues
{
    /// <summary>Follows a path of member names and array indexes. Returns null if any part of it is missing.</summary>
    public static NodeValue? Follow(NodeValue? start, params ReadOnlySpan<NodeValue> path)
    {
        if (start is not { } value)
        {
            return start;
        }

        foreach (NodeValue step in path)
        {
            if (step.Text is { } name)
            {
                if (!value.TryGet(name, out value))
                {
                    return default(NodeValue?);
                }
            }
            else if (step.GetInt() < value.Items.Length)
            {
                value = value.Items[step.GetInt()];
            }
            else
            {
                return default(NodeValue?);
            }
        }

        return value;
    }

    /// <summary>Joins values into a string. A value that is not a string is written as JSON.</summary>
    public static NodeValue Join(params ReadOnlySpan<NodeValue> parts)
    {
        string[] texts = new string[parts.Length];
        for (int i = 0; i < texts.Length; i++)
        {
            texts[i] = TextOf(parts[i]);
        }

        return string.Concat(texts);
    }

    /// <summary>Joins values into a URI. Each part that is data is percent-encoded, unless it starts the URI.</summary>
    public static NodeValue JoinUri(ReadOnlySpan<NodeValue> parts, ReadOnlySpan<bool> isData)
    {
        var uri = new StringBuilder();
        bool isInPath = true;
        bool isAtStart = true;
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

            if (isEncoded)
            {
                uri.Append(Uri.EscapeDataString(text));
            }
            else
            {
                uri.Append(isAtStart ? text.TrimStart() : text);
            }

            isInPath &= isEncoded || !text.AsSpan().ContainsAny('?', '#');
            isAtStart &= !isData[i] && uri.Length == 0;
        }

        return uri.ToString();
    }

    /// <summary>Creates the error for a template that refers to a path with no value.</summary>
    public static NodeError Missing(string parameter, string path) =>
        new(
            NodeErrorCode.MISSING_CONFIG,
            $"The template in the parameter {Wording.Quote(parameter)} refers to {Wording.Quote(path)}, which has no value. "
                + "Give it one, or add a fallback with ??.",
            details: NodeValue.CreateObject(("parameter", parameter), ("path", path))
        );

    private static string TextOf(NodeValue value) =>
        value.Text ?? (value.Tag == ValueTag.Int64 ? Numbers.ToText(value) : value.ToJsonString());
}
