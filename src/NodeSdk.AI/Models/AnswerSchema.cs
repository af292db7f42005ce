using System.Text.Json;
using NodeSdk.Schemas;

namespace NodeSdk.AI.Models;

/// <summary>A JSON Schema that a model is asked to answer by, and that its answer is then checked against.</summary>
internal sealed class AnswerSchema(NodeValue json, Action<string> reportProblem)
{
    private const int MaxViolationsShown = 5;

    private readonly Schema _schema = SchemaReader.Read(json, (_, problem) => reportProblem(problem));

    public ChatResponseFormat Format { get; } = ChatResponseFormat.ForJsonSchema(AIJson.ToElement(json), "answer");

    /// <summary>Reads a node's parameter <c>schema</c>, and reports its problems. The result is null if the parameter is not set.</summary>
    public static AnswerSchema? Prepare(NodePreparation preparation)
    {
        if (!preparation.Constants.TryGet("schema", out NodeValue schema) || schema.IsNull)
        {
            return null;
        }

        return new AnswerSchema(schema, problem => preparation.Report("schema", problem));
    }

    /// <summary>Parses and checks an answer. The error for a wrong one is retryable, since the next answer may be right.</summary>
    public NodeValue Read(string text, bool wasCutOff, GraphLimits limits)
    {
        if (wasCutOff)
        {
            throw ProviderErrors.CutOff();
        }

        NodeValue answer = Parse(text);
        if (SchemaValidator.Explain(_schema, answer, "answer", limits) is [_, ..] violations)
        {
            string details = string.Join(' ', violations.Take(MaxViolationsShown));
            throw ProviderErrors.Create(NodeErrorCode.OPERATION_FAILED, $"The model's answer does not fit the schema. {details}");
        }

        return answer;
    }

    private static NodeValue Parse(string text)
    {
        try
        {
            return NodeValue.Parse(WithoutCodeFence(text));
        }
        catch (JsonException e)
        {
            throw ProviderErrors.Create(NodeErrorCode.OPERATION_FAILED, $"The model's answer is not JSON. {e.Message}");
        }
    }

    /// <summary>Removes the Markdown code fence that some models put around their JSON, whatever they are asked.</summary>
    private static string WithoutCodeFence(string text)
    {
        if (text.Trim() is not ['`', '`', '`', .. string fenced, '`', '`', '`'])
        {
            return text;
        }

        // The rest of the opening line names the language.
        return fenced[(fenced.IndexOf('\n') + 1)..];
    }
}
