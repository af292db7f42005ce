using System.Security.Cryptography;
using System.Text;
using NodeSdk.Checking;

namespace NodeSdk.Hosting.Models;

/// <summary>
/// Keeps a graph's <c>x-editor</c> where its owner says. Data that is kept apart leaves <c>{ "sha256" }</c> in the graph.
/// </summary>
internal sealed class RawData(RawDataStore store, HostCatalog catalog)
{
    private const string Key = "x-editor";
    private const string HashKey = "sha256";

    /// <summary>Returns the text to store for a graph, and any data that must be stored apart with <see cref="StoreAsync"/>.</summary>
    public (string Text, string? Apart) Split(string text)
    {
        NodeValue graph = GraphTexts.Parse(text);
        NodeValue data = KeyedObject.Find(graph, Key);
        if (data.IsNull || HashIn(data) is not null)
        {
            return (text, null);
        }

        switch (new ModelInfo(graph).FindOwner(catalog.Nodes)?.Rules.RawData)
        {
            case RawDataStorage.None:
                return (GraphTexts.Replace(text, [(data, NodeValue.Null)]), null);

            case RawDataStorage.Apart:
                string json = data.ToJsonString();
                NodeValue reference = NodeValue.CreateObject((HashKey, HashOf(json)));
                return (GraphTexts.Replace(text, [(data, reference)]), json);

            default:
                return (text, null);
        }
    }

    public Task StoreAsync(string workflowId, string? data) =>
        data is null ? Task.CompletedTask : store.SaveAsync(workflowId, HashOf(data), data);

    /// <summary>
    /// Puts the data back into a stored text. If it is missing or does not match its hash, the text stays as it is and the problem says so.
    /// </summary>
    public async Task<(string Text, string? Problem)> JoinAsync(string workflowId, string text)
    {
        NodeValue reference = KeyedObject.Find(GraphTexts.Parse(text), Key);
        if (HashIn(reference) is not { } hash)
        {
            return (text, null);
        }

        string? data = await store.FindAsync(workflowId, hash);
        if (data is null || HashOf(data) != hash)
        {
            string problem = data is null ? "is not on this host" : "does not match its hash";
            return (text, $"The editor's data {problem}, and is left out. The workflow itself is whole.");
        }

        return (GraphTexts.Replace(text, [(reference, NodeValue.ParseTrusted(data))]), null);
    }

    /// <summary>Returns the hash if a value is only a reference to data that is kept apart, and otherwise null.</summary>
    private static string? HashIn(NodeValue data) => data.Members is [{ Name: HashKey } only] ? only.Value.Text : null;

    private static string HashOf(string data) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(data)));
}
