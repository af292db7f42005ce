using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Parsing;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the code that tells a run which values to mask.</summary>
internal static class SecretEmitter
{
    /// <summary>Returns the statement that masks a value, or those parts of it that its schema marks as secret.</summary>
    public static string Hide(GraphCode graph, string value, Schema schema) =>
        !schema.IsSecret && FindPort(graph, schema) is { } port ? $"Hide({value}, {port});" : $"Hide({value});";

    public static void WriteOverride(CodeWriter code, GraphCode graph)
    {
        if (graph.Graph.Secrets.Count == 0)
        {
            return;
        }

        using (code.Gap().Block("protected override void HideSecrets(int node)"))
        {
            foreach (SecretSource secret in graph.Graph.Secrets)
            {
                // The graph's own inputs are masked under the index -1.
                int node = secret.From.Source.Node?.Index ?? -1;
                code.If($"node == {node}", Hide(graph, TemplateEmitter.Follow(graph, secret.From), secret.Schema));
            }
        }
    }

    /// <summary>Returns the arguments by which a run finds the port that has a schema, or null if no port has it.</summary>
    private static string? FindPort(GraphCode graph, Schema schema)
    {
        IEnumerable<string> owners =
            from node in graph.Graph.Nodes
            from ports in new[] { node.Parameters, node.Outputs }
            from index in Enumerable.Range(0, ports.DeclaredCount)
            where ports[index].Schema == schema
            select $"{node.Index}, {index}, isOutput: {Literals.Bool(ports == node.Outputs)}";
        return owners.FirstOrDefault();
    }
}
