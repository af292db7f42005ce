using System.Diagnostics;
using System.IO.Compression;
using System.Net;

namespace NodeSdk.Packaging.Tests;

/// <summary>Makes, publishes and installs extensions with the packed tool.</summary>
[Collection(nameof(PackedFeed))]
public class ExtensionToolTests(PackedFeed packed)
{
    [Fact]
    public async Task A_new_extension_is_packed_installed_switched_and_removed_while_a_server_watches()
    {
        await packed.NewAsync(packed.Folder.Root, "nodesdk-extension", "--name", "Acme.Tools");
        packed.Folder.Write("Acme.Tools/extension-assets/css/site.en.css", "body {}");
        string zip = (await Tool("pack", "Acme.Tools", "--output", "zips")).Succeeded().Out.Trim();
        using (ZipArchive archive = ZipFile.OpenRead(packed.Folder[zip]))
        {
            Assert.Equal(["Acme.Tools.deps.json", "Acme.Tools.dll", "Acme.Tools.pdb"], archive.Entries.Select(entry => entry.FullName));
        }

        packed.Folder.Write(
            "greet.graph.json",
            """
            { "nodes": [{ "id": "n", "type": "core:value", "config": { "value": "you" } }, { "id": "g", "type": "acme-tools:greet" }],
              "edges": [{ "from": "n.value", "to": "g.name" }], "outputs": { "text": "g.result" } }
            """
        );
        foreach (string flag in new[] { "--nodes", "--extensions" })
        {
            Assert.Contains("Hello, you!", (await Tool("run", "greet.graph.json", flag, zip)).Succeeded().Out);
        }

        string folder = Directory.CreateDirectory(packed.Folder["first"]).FullName;
        string data = packed.Folder["first-data"];
        using ServerProcess server = await ServerProcess.StartAsync(data, packed.Tool, "serve", "--extensions", folder);

        async Task AssertCommandLeadsTo(string command, string argument, string serverState, string listedState)
        {
            (await Tool("extension", command, argument, "--extensions", folder)).Succeeded();
            await server.Client.Until("/api/ext/status", $"\"{serverState}\"");
            Finished list = await Tool("extension", "list", "--extensions", folder);
            Assert.Matches($"acme-tools +1.0.0 +{listedState} +nodes:register", list.Succeeded().Out);
        }

        await AssertCommandLeadsTo("install", "Acme.Tools", serverState: "active", listedState: "enabled");
        await AssertCommandLeadsTo("install", zip, serverState: "active", listedState: "enabled");
        await AssertCommandLeadsTo("disable", "acme-tools", serverState: "disabled", listedState: "disabled");
        await AssertCommandLeadsTo("enable", "acme-tools", serverState: "active", listedState: "enabled");

        Assert.Equal("body {}", await server.Client.GetStringAsync("/ext/acme-tools/css/site.en.css"));
        Assert.Contains("Did you mean 'acme-tools'?", (await Tool("extension", "remove", "acme-tool", "--extensions", folder)).Error);
        (await Tool("extension", "remove", "acme-tools", "--extensions", folder)).Succeeded();
        await server.Client.Until("/api/ext/status", """{"extensions":[]}""");
    }

    [Fact]
    public async Task Notify_is_installed_from_a_folder_feed_once_it_is_approved_and_sends_on_each_channel()
    {
        string feed = await packed.PackNotifyAsync();
        string folder = packed.Folder["second"];
        string[] install = ["extension", "install", PackedFeed.NotifyPackage, "--source", feed, "--extensions", folder];
        Finished refused = await Tool(install);
        Assert.Equal(2, refused.Code);
        Assert.False(Directory.Exists(folder));
        Assert.Contains("--approve network", refused.Error);

        using (Process asked = Shell.Start(packed.Folder.Root, packed.Tool, install))
        {
            await asked.StandardInput.WriteLineAsync("y");
            Assert.Contains("Installed notify 1.0.0", (await Shell.FinishAsync(asked)).Succeeded().Out);
        }

        using var recipients = new NotifyRecipients();
        string settings = packed.Folder.Write(
            "settings.json",
            NodeValue.CreateObject(recipients.Settings.Select(setting => (setting.Key, (NodeValue)setting.Value))).ToJsonString()
        );
        string[] serve = ["serve", "--extensions", folder, "--settings", settings, "--allow-host", "127.0.0.1"];
        using ServerProcess server = await ServerProcess.StartAsync(packed.Folder["second-data"], packed.Tool, serve);
        await recipients.AssertNoticeArrivesAsync(server.Client, mayCallLoopback: true);
        await server.Client.Expect("POST /api/extensions/notify/disable", "", HttpStatusCode.OK);
        Assert.Contains("The extension 'notify' is disabled.", await server.Client.GetStringAsync("/api/workflows/tell"));
    }

    private Task<Finished> Tool(params string[] arguments) => Shell.RunAsync(packed.Folder.Root, packed.Tool, arguments);
}
