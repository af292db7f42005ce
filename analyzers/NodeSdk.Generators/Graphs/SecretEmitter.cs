using NodeSdk.Checking;
using NodeSdk.Generators.Emit;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Graphs;

/// <summary>Writes the code that tells a run which values to mask.</summary>
internal static class SecretEmitter
{
    /// <summary>A schema that marks only parts is found again at run time by its port. Any other makes the whole value secret.</summary>
    public static string Hide(GraphCode graph, string value, Schema schema)
    {
        IEnumerable<string> owners =
            from node in schema.IsSecret ? [] : graph.Graph.Nodes
            from ports in new[] { node.Parameters, node.Outputs }
            from index in Enumerable.Range(0, ports.DeclaredCount)
            where ports[index].Schema == schema
            select $", {node.Index}, {index}, isOutput: {(ports == node.Outputs ? "true" : "false")}";
        return $"Hide({value}{owners.FirstOrDefault()});";
    }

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
                code.If(
                    $"node == {secret.From.Source.Node?.Index ?? -1}",
                    Hide(graph, TemplateEmitter.Find(graph, secret.From), secret.Schema)
                );
            }
        }
    }
}
