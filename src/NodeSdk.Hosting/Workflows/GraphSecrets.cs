using System.Text.RegularExpressions;
using NodeSdk.Checking;
using NodeSdk.Hosting.Models;
using NodeSdk.Schemas;

namespace NodeSdk.Hosting.Workflows;

/// <summary>
/// Masks the secrets in a graph's config when the graph is served, and puts them back when it is saved. The rest of the text stays as it
/// is.
/// </summary>
internal static partial class GraphSecrets
{
    private const string Masked = "***";

    public static string Mask(string text, NodeCatalog catalog) => Replace(text, catalog, _ => Masked);

    /// <summary>Replaces each mask with the secret that <paramref name="earlier"/> has in the same place.</summary>
    /// <exception cref="WorkflowException">The earlier text has no secret there.</exception>
    public static string Restore(string text, string? earlier, NodeCatalog catalog)
    {
        List<FoundSecret> earlierSecrets = earlier is null ? [] : FindAll(earlier, catalog);
        return Replace(text, catalog, secret => secret.Text == Masked ? FindEarlier(earlierSecrets, secret.Place) : secret.Text);
    }

    private static string FindEarlier(List<FoundSecret> earlierSecrets, string place) =>
        earlierSecrets.Find(secret => secret.Place == place)?.Text
        ?? throw new WorkflowException(
            WorkflowFault.Invalid,
            $"The secret at {Wording.Quote(place)} is masked as {Masked}, and the workflow has no earlier one there. Give its value."
        );

    private static string Replace(string text, NodeCatalog catalog, Func<FoundSecret, string> replace) =>
        GraphTexts.Replace(text, FindAll(text, catalog).Select(secret => (secret.Value, (NodeValue)replace(secret))));

    private static List<FoundSecret> FindAll(string text, NodeCatalog catalog)
    {
        List<FoundSecret> found = [];
        FindInGraph(GraphTexts.Parse(text), prefix: "", catalog, found);
        return found;
    }

    private static void FindInGraph(NodeValue graph, string prefix, NodeCatalog catalog, List<FoundSecret> found)
    {
        foreach (NodeValue node in KeyedObject.Find(graph, "nodes").Items)
        {
            IEnumerable<Port> parameters = PossibleTypesOf(node, catalog).SelectMany(type => type.Parameters.All);
            foreach (Member setting in KeyedObject.Find(node, "config").Members)
            {
                string place = $"{prefix}{KeyedObject.Find(node, "id").Text}.{setting.Name.ToLowerInvariant()}";
                Port[] ports = [.. parameters.Where(port => port.Name.Equals(setting.Name, StringComparison.OrdinalIgnoreCase))];
                if (Array.Exists(ports, port => port.SubgraphInputs is not null))
                {
                    FindInGraph(setting.Value, place + "/", catalog, found);
                }

                FindInValue(setting.Value, Array.Find(ports, port => port.Schema.HoldsSecrets)?.Schema, place, found);
            }
        }
    }

    /// <summary>
    /// Returns every version of a node's type. If the type is unknown, returns all types, since a misspelt one could be any.
    /// </summary>
    private static IEnumerable<NodeType> PossibleTypesOf(NodeValue node, NodeCatalog catalog)
    {
        var versions = catalog.Types.VersionsOf(KeyedObject.Find(node, "type").Text ?? "");
        return versions is { Count: > 0 } ? versions : catalog.Select(known => known.Type);
    }

    private static void FindInValue(NodeValue value, Schema? schema, string place, List<FoundSecret> found)
    {
        if (schema is not { HoldsSecrets: true })
        {
            return;
        }

        if (schema.IsSecret && value.Text is { Length: > 0 } text && !LoneReference().IsMatch(text))
        {
            found.Add(new FoundSecret(place, value));
        }

        // Everything within a secret array or object is secret too.
        foreach ((int index, NodeValue item) in value.Items.Index())
        {
            FindInValue(item, schema.IsSecret ? schema : schema.Items, $"{place}[{index}]", found);
        }

        foreach (Member member in value.Members)
        {
            FindInValue(member.Value, schema.IsSecret ? schema : schema.MemberOrNull(member.Name), $"{place}.{member.Name}", found);
        }
    }

    /// <summary>Matches a template that is one reference with no fallback. Such a template shows no secret.</summary>
    [GeneratedRegex(@"^\s*\{\{\s*(vars|nodes|inputs|trigger)[^?{}]*\}\}\s*$")]
    private static partial Regex LoneReference();

    /// <summary>A secret string in a graph's text, and its place, such as <c>fetch.headers.authorization</c>.</summary>
    private sealed record FoundSecret(string Place, NodeValue Value)
    {
        public string Text => Value.Text!;
    }
}
