using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Reads one of a graph's inputs: a schema, with the extra key <c>optional</c>.</summary>
internal static class InputReader
{
    public static GraphInput Read(Member input, GraphLimits limits, Problems problems)
    {
        string name = Wording.Quote(input.Name);
        NodeValue optional = KeyedObject.Find(input.Value, "optional");
        if (optional.Kind is not (NodeValueKind.Boolean or NodeValueKind.Null))
        {
            problems.Add(
                ProblemKind.InvalidValue,
                optional.Offset,
                $"Input {name}: 'optional' must be true or false, not {Wording.Show(optional)}."
            );
        }

        NodeValue json = WithoutOptional(input.Value);
        Schema schema = SchemaReader.Read(json, (offset, message) =>
            problems.Add(ProblemKind.InvalidSchema, offset, $"Input {name}: {message}")
        );
        if (schema.Default is { } fallback)
        {
            foreach (Violation violation in SchemaValidator.Explain(schema, fallback, input.Name, limits))
            {
                problems.Add(ProblemKind.InvalidSchema, violation.Offset, $"The default of input {violation}");
            }
        }

        return new GraphInput(input.Name, json, schema, optional.IsTrue);
    }

    private static NodeValue WithoutOptional(NodeValue json)
    {
        if (json.Kind != NodeValueKind.Object)
        {
            return json;
        }

        return NodeValue.FromMembers([
            .. json.Members.Where(member => !member.Name.Equals("optional", StringComparison.OrdinalIgnoreCase)),
        ]);
    }
}
