using System.Text.Json;
using Json.Schema;
using NodeSdk.Linked;

namespace NodeSdk.Nodes.Data;

/// <summary>Checks a value against any JSON Schema, and takes a branch by the result. It fetches no remote $ref.</summary>
[NodeProcessor("core:validate", NodeCategory.Data, Pure = true)]
internal sealed class Validate : INode<Validate.Parameters, Validate.Outputs>, IPreparable
{
    private readonly Lock _lock = new();
    private readonly EvaluationOptions _options = new() { OutputFormat = OutputFormat.Hierarchical, RequireFormatValidation = true };
    private JsonSchema? _schema;

    /// <param name="Path">A JSON Pointer to the place in the value.</param>
    /// <param name="Keyword">The keyword that it breaks.</param>
    /// <param name="Message">What is wrong.</param>
    public sealed record Problem(string Path, string Keyword, string Message);

    /// <param name="Value">The value.</param>
    /// <param name="Schema">The schema. Formats are enforced.</param>
    public readonly record struct Parameters([Connectable, Configurable] NodeValue Value, [Configurable, Literal] NodeValue Schema);

    /// <param name="Valid">Taken, with the value, if it passes.</param>
    /// <param name="Invalid">Taken, with the problems, if it does not.</param>
    public readonly record struct Outputs(Branch<NodeValue> Valid = default, Branch<IReadOnlyList<Problem>> Invalid = default);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        try
        {
            EvaluationResults results = Evaluate(p.Value);
            return results.IsValid
                ? new Outputs(Valid: Branch.Take(p.Value))
                : new Outputs(Invalid: Branch.Take<IReadOnlyList<Problem>>([.. ProblemsOf(results)]));
        }
        catch (Exception e) when (JsonLibraries.ExplainException(e) is { } error)
        {
            return error;
        }
    }

    public void Prepare(NodePreparation preparation)
    {
        NodeValue schema = preparation.Constants["schema"];
        if (SchemaReferences.AreEndless(schema))
        {
            preparation.Report(
                "schema",
                "The schema cannot be used. "
                    + $"Its references lead in a circle, or through more than {SchemaReferences.MaxChainLength} schemas for one value."
            );
            return;
        }

        try
        {
            _schema = JsonSchema.FromText(schema.ToJsonString());

            // References are resolved on first use, so this finds the broken ones before any run.
            Evaluate(NodeValue.Null);
        }
        catch (Exception e) when (IsBadSchema(e))
        {
            preparation.Report("schema", $"The schema cannot be used. {e.Message}");
        }
    }

    private static bool IsBadSchema(Exception e) =>
        e is JsonException or JsonSchemaException or RefResolutionException or ArgumentException or InvalidOperationException;

    /// <summary>Lists the problems of a result. It enters only what failed, since a passing anyOf may hold failed alternatives.</summary>
    private static IEnumerable<Problem> ProblemsOf(EvaluationResults results)
    {
        IReadOnlyDictionary<string, string> errors = results.Errors ?? new Dictionary<string, string>();
        IEnumerable<Problem> own = errors.Select(error => new Problem(results.InstanceLocation.ToString(), error.Key, error.Value));
        IEnumerable<Problem> nested = results.Details.Where(detail => !detail.IsValid).SelectMany(ProblemsOf);
        return own.Concat(nested);
    }

    /// <summary>Evaluates one value at a time, since a schema fills its caches as it is used and is not safe on two threads.</summary>
    private EvaluationResults Evaluate(NodeValue value)
    {
        lock (_lock)
        {
            return _schema!.Evaluate(value.ToJsonNode(), _options);
        }
    }
}
