using System.Text.Json;
using NodeSdk.Schemas;

namespace NodeSdk.AI.Models;

/// <summary>Asks a model for JSON of some schema, and checks that it gave that.</summary>
internal sealed class AnswerSchema(NodeValue json, Action<string> report)
{
    private readonly Schema _schema = SchemaReader.Read(json, (_, problem) => report(problem));

    public ChatResponseFormat Format { get; } = ChatResponseFormat.ForJsonSchema(AIJson.ToElement(json), "answer");

    /// <summary>The node's parameter <c>schema</c>, if it has one.</summary>
    public static AnswerSchema? Prepare(NodePreparation preparation) =>
        preparation.Constants.TryGet("schema", out NodeValue schema) && !schema.IsNull
            ? new AnswerSchema(schema, problem => preparation.Report("schema", problem))
            : null;

    /// <summary>A wrong answer is retryable, since the next may be right.</summary>
    public NodeValue Read(string text, bool wasCutOff, GraphLimits limits)
    {
        if (wasCutOff)
        {
            throw ProviderErrors.CutOff();
        }

        try
        {
            // Some models fence their JSON as Markdown, whatever they are asked.
            NodeValue answer = NodeValue.Parse(
                text.Trim() is ['`', '`', '`', .. var fenced, '`', '`', '`'] ? fenced[(fenced.IndexOf('\n') + 1)..] : text
            );
            return SchemaValidator.Explain(_schema, answer, "answer", limits) is [_, ..] violations
                ? throw ProviderErrors.Fail(
                    NodeErrorCode.OPERATION_FAILED,
                    $"The model's answer does not fit the schema. {string.Join(' ', violations.Take(5))}"
                )
                : answer;
        }
        catch (JsonException e)
        {
            throw ProviderErrors.Fail(NodeErrorCode.OPERATION_FAILED, $"The model's answer is not JSON. {e.Message}");
        }
    }
}
