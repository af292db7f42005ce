using System.Security.Cryptography;
using System.Text;
using NodeSdk.Checking;

namespace NodeSdk.Hosting.Models;

/// <summary>Keeps a graph's <c>x-editor</c> where its owner says. Data that is kept apart leaves <c>{ "sha256" }</c> in the graph.</summary>
internal sealed class RawData(RawDataStore store, HostCatalog catalog)
{
    private const string Key = "x-editor";
    private const string HashKey = "sha256";

    /// <summary>Gives the text to store, and any data to store apart with <see cref="StoreAsync"/>.</summary>
    public (string Text, string? Apart) Split(string text)
    {
        NodeValue graph = GraphTexts.Parse(text),
            data = KeyedObject.Find(graph, Key);
        return (data.IsNull || HashIn(data) is not null ? null : new ModelInfo(graph).FindOwner(catalog.Nodes)?.Rules.RawData) switch
        {
            RawDataStorage.None => (GraphTexts.Replace(text, [(data, NodeValue.Null)]), null),
            RawDataStorage.Apart => (
                GraphTexts.Replace(text, [(data, NodeValue.CreateObject((HashKey, HashOf(data.ToJsonString()))))]),
                data.ToJsonString()
            ),
            _ => (text, null),
        };
    }

    public Task StoreAsync(string workflowId, string? data) =>
        data is null ? Task.CompletedTask : store.SaveAsync(workflowId, HashOf(data), data);

    /// <summary>Puts the data back into a stored text. If it is missing or does not match its hash, the text stays as it is and the problem says so.</summary>
    public async Task<(string Text, string? Problem)> JoinAsync(string workflowId, string text)
    {
        NodeValue stub = KeyedObject.Find(GraphTexts.Parse(text), Key);
        if (HashIn(stub) is not { } hash)
        {
            return (text, null);
        }

        string? data = await store.FindAsync(workflowId, hash);
        return data is not null && HashOf(data) == hash
            ? (GraphTexts.Replace(text, [(stub, NodeValue.ParseTrusted(data))]), null)
            : (
                text,
                $"The editor's data {(data is null ? "is not on this host" : "does not match its hash")}, and is left out. The workflow itself is whole."
            );
    }

    private static string? HashIn(NodeValue data) => data.Members is [{ Name: HashKey } only] ? only.Value.Text : null;

    private static string HashOf(string data) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(data)));
}
