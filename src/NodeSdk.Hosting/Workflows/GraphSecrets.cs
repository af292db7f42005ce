using System.Text.RegularExpressions;
using NodeSdk.Checking;
using NodeSdk.Hosting.Models;
using NodeSdk.Schemas;

namespace NodeSdk.Hosting.Workflows;

/// <summary>Hides the secrets that a graph's config spells out when it is served, and puts them back when it is saved. All else in the text stays as it is.</summary>
internal static partial class GraphSecrets
{
    private const string Hidden = "***";

    public static string Mask(string text, NodeCatalog catalog) => Replace(text, catalog, (_, _) => Hidden);

    /// <exception cref="WorkflowException">A secret is masked that the earlier text does not have.</exception>
    public static string Restore(string text, string? earlier, NodeCatalog catalog)
    {
        List<(string Place, NodeValue Value)> known = earlier is null ? [] : Find(earlier, catalog);
        return Replace(text, catalog, (place, value) =>
            value != Hidden
                ? value
                : known.Find(secret => secret.Place == place).Value.Text
                    ?? throw new WorkflowException(
                        WorkflowFault.Invalid,
                        $"The secret at {Wording.Quote(place)} is masked as {Hidden}, and the workflow has no earlier one there. Give its value."
                    )
        );
    }

    private static string Replace(string text, NodeCatalog catalog, Func<string, string, string> replace) =>
        GraphTexts.Replace(
            text,
            Find(text, catalog).Select(secret => (secret.Value, (NodeValue)replace(secret.Place, secret.Value.Text!)))
        );

    private static List<(string Place, NodeValue Value)> Find(string text, NodeCatalog catalog)
    {
        List<(string, NodeValue)> found = [];
        VisitGraph(GraphTexts.Parse(text), "");
        return found;

        void VisitGraph(NodeValue graph, string prefix)
        {
            foreach (NodeValue node in KeyedObject.Find(graph, "nodes").Items)
            {
                // A misspelt type could be any.
                IEnumerable<NodeType> types = catalog.Types.VersionsOf(KeyedObject.Find(node, "type").Text ?? "") is { Count: > 0 } versions
                    ? versions
                    : catalog.Select(known => known.Type);
                foreach (Member setting in KeyedObject.Find(node, "config").Members)
                {
                    string place = $"{prefix}{KeyedObject.Find(node, "id").Text}.{setting.Name.ToLowerInvariant()}";
                    Port[] ports =
                    [
                        .. types
                            .SelectMany(type => type.Parameters.All)
                            .Where(port => port.Name.Equals(setting.Name, StringComparison.OrdinalIgnoreCase)),
                    ];
                    VisitGraph(Array.Exists(ports, port => port.SubgraphInputs is not null) ? setting.Value : default, place + "/");
                    Visit(setting.Value, Array.Find(ports, port => port.Schema.HoldsSecrets)?.Schema, place);
                }
            }
        }

        void Visit(NodeValue value, Schema? schema, string place)
        {
            if (schema is not { HoldsSecrets: true })
            {
                return;
            }

            if (schema.IsSecret && value.Text is { Length: > 0 } secret && !LoneReference().IsMatch(secret))
            {
                found.Add((place, value));
            }

            value
                .Items.Index()
                .ToList()
                .ForEach(item => Visit(item.Item, schema.IsSecret ? schema : schema.Items, $"{place}[{item.Index}]"));
            Array.ForEach(value.Members, member =>
                Visit(member.Value, schema.IsSecret ? schema : schema.MemberOrNull(member.Name), $"{place}.{member.Name}")
            );
        }
    }

    /// <summary>It shows no secret, unless it has a fallback.</summary>
    [GeneratedRegex(@"^\s*\{\{\s*(vars|nodes|inputs|trigger)[^?{}]*\}\}\s*$")]
    private static partial Regex LoneReference();
}
