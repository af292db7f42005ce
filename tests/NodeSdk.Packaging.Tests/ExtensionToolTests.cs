using System.Diagnostics;
using System.IO.Compression;
using System.Net;

namespace NodeSdk.Packaging.Tests;

/// <summary>Making, publishing and installing extensions with the packed tool.</summary>
[Collection(nameof(PackedFeed))]
public class ExtensionToolTests(PackedFeed packed)
{
    [Fact]
    public async Task A_new_extension_is_packed_installed_switched_and_removed_while_a_server_watches()
    {
        (
            await Shell.RunAsync(
                packed.Folder.Root,
                "dotnet",
                "new",
                "nodesdk-extension",
                "--name",
                "Acme.Tools",
                "--debug:custom-hive",
                packed.TemplateHive
            )
        ).Succeeded();
        packed.Folder.Write("Acme.Tools/extension-assets/css/site.en.css", "body {}");
        string zip = (await Tool("pack", "Acme.Tools", "--output", "zips")).Succeeded().Out.Trim(),
            folder = Directory.CreateDirectory(packed.Folder["first"]).FullName;
        using (ZipArchive archive = ZipFile.OpenRead(packed.Folder[zip]))
        {
            Assert.Equal(["Acme.Tools.deps.json", "Acme.Tools.dll", "Acme.Tools.pdb"], archive.Entries.Select(entry => entry.FullName));
        }

        packed.Folder.Write(
            "greet.graph.json",
            """{ "nodes": [{ "id": "n", "type": "core:value", "config": { "value": "you" } }, { "id": "g", "type": "acme-tools:greet" }], "edges": [{ "from": "n.value", "to": "g.name" }], "outputs": { "text": "g.text" } }"""
        );
        foreach (string flag in new[] { "--nodes", "--extensions" })
        {
            Assert.Contains("Hello, you!", (await Tool("run", "greet.graph.json", flag, zip)).Succeeded().Out);
        }

        using ServerProcess server = await ServerProcess.StartAsync(
            packed.Folder["first-data"],
            packed.Tool,
            "serve",
            "--extensions",
            folder
        );
        foreach (
            (string[] command, string state, string listed) in new (string[], string, string)[]
            {
                (["install", "Acme.Tools"], "\"active\"", "enabled"),
                (["install", zip], "\"active\"", "enabled"),
                (["disable", "acme-tools"], "\"disabled\"", "disabled"),
                (["enable", "acme-tools"], "\"active\"", "enabled"),
            }
        )
        {
            (await Tool(["extension", .. command, "--extensions", folder])).Succeeded();
            await server.Client.Until("/api/ext/status", state);
            Assert.Matches(
                $"acme-tools +1.0.0 +{listed} +nodes:register",
                (await Tool("extension", "list", "--extensions", folder)).Succeeded().Out
            );
        }

        Assert.Equal("body {}", await server.Client.GetStringAsync("/ext/acme-tools/css/site.en.css"));
        Assert.Contains("Did you mean 'acme-tools'?", (await Tool("extension", "remove", "acme-tool", "--extensions", folder)).Error);
        (await Tool("extension", "remove", "acme-tools", "--extensions", folder)).Succeeded();
        await server.Client.Until("/api/ext/status", """{"extensions":[]}""");
    }

    [Fact]
    public async Task Notify_is_installed_from_a_folder_feed_once_it_is_approved_and_sends_on_each_channel()
    {
        string[] install =
        [
            "extension",
            "install",
            PackedFeed.NotifyPackage,
            "--source",
            await packed.PackNotifyAsync(),
            "--extensions",
            packed.Folder["second"],
        ];
        Finished refused = await Tool(install);
        Assert.Equal((2, false), (refused.Code, Directory.Exists(packed.Folder["second"])));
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
        using ServerProcess server = await ServerProcess.StartAsync(
            packed.Folder["second-data"],
            packed.Tool,
            "serve",
            "--extensions",
            packed.Folder["second"],
            "--settings",
            settings,
            "--allow-host",
            "127.0.0.1"
        );
        await recipients.AssertNoticeArrivesAsync(server.Client, mayCallLoopback: true);
        await server.Client.Expect("POST /api/extensions/notify/disable", "", HttpStatusCode.OK);
        Assert.Contains("The extension 'notify' is disabled.", await server.Client.GetStringAsync("/api/workflows/tell"));
    }

    private Task<Finished> Tool(params string[] arguments) => Shell.RunAsync(packed.Folder.Root, packed.Tool, arguments);
}
