using System.Net;

namespace NodeSdk.Packaging.Tests;

/// <summary>The sample server, built from the packed packages with Native AOT and the Notify extension linked in, and tried over HTTP.</summary>
[Collection(nameof(PackedFeed))]
public class AutomationServerTests(PackedFeed packed)
{
    [Fact]
    public async Task The_native_server_answers_webhooks_publishes_events_and_survives_being_killed()
    {
        string folder = packed.WriteProject(
            "AutomationServer",
            "NodeSdk.AspNetCore",
            $"<PublishAot>true</PublishAot><InvariantGlobalization>true</InvariantGlobalization><RestoreAdditionalProjectSources>{await packed.PackNotifyAsync()}</RestoreAdditionalProjectSources>",
            $"""<Content Update="graphs/*.json" CopyToOutputDirectory="Always" /><PackageReference Include="{PackedFeed.NotifyPackage}" Version="1.0.0" />""",
            sdk: "Microsoft.NET.Sdk.Web"
        );
        string data = Path.Combine(folder, "data"),
            program = Path.Combine(folder, "out", "AutomationServer");
        packed.CopySample("AutomationServer");
        (await Shell.RunAsync(folder, "dotnet", "publish", "--output", "out", "-warnaserror")).Succeeded();
        string refund;
        using (ServerProcess first = await ServerProcess.StartAsync(data, program))
        {
            HttpClient http = first.Client;
            Assert.Contains("\"unapproved\"", await http.GetStringAsync("/api/ext/status"));
            Assert.DoesNotContain("problem", await http.GetStringAsync("/api/workflows"));
            await http.Expect("PUT /api/workflows/quote/variables/vat", """{ "value": 0.255, "sensitive": true }""", HttpStatusCode.OK);
            Assert.Equal(
                "Please give an e-mail address.",
                await http.Expect("POST /contact", """{ "email": "nobody", "message": "Hello" }""", HttpStatusCode.BadRequest)
            );
            await http.Expect("POST /contact", """{ "email": "someone@example.org", "message": "Hello" }""", HttpStatusCode.OK);
            await http.Expect("POST /login/someone", "", HttpStatusCode.OK);
            refund = NodeValue
                .Parse(await http.Expect("POST /webhooks/refund", """{ "order": 7 }""", HttpStatusCode.Accepted))["runId"]
                .GetString();
        }

        using var recipients = new NotifyRecipients();
        using ServerProcess second = await ServerProcess.StartAsync(
            data,
            program,
            ["--NodeSdk:Extensions:notify:Approve=network", .. recipients.Settings.Select(setting => $"--{setting.Key}={setting.Value}")]
        );
        await recipients.AssertNoticeArrivesAsync(second.Client, mayCallLoopback: false);
        Assert.Equal("""{"gross":125.500}""", await second.Client.Expect("POST /webhooks/quote", """{ "net": 100 }""", HttpStatusCode.OK));
        Assert.Contains("Refund order 7?", await second.Client.Until($"/api/runs/{refund}", "paused"));
        await second.Client.Expect($"POST /api/runs/{refund}/resume", """{ "answer": true }""", HttpStatusCode.OK);
        Assert.Contains("""{"refunded":{"order":7}}""", await second.Client.GetStringAsync($"/api/runs/{refund}/events"));

        await second.Client.Until("/api/runs?workflow=presence", "completed");
        await second.Client.Expect("POST /logout/someone", "", HttpStatusCode.OK);
        await second.Client.Until("/api/runs?workflow=presence", "\"before\":\"user:login at");
        string inbox = NodeValue.Parse(await second.Client.Until("/api/runs?workflow=inbox", "completed"))["runs"][0]["id"].GetString();
        Assert.Contains("*** wrote: Hello", await second.Client.GetStringAsync($"/api/runs/{inbox}/history"));
        Assert.Matches(@"T08:00:00\+0[23]:00", await second.Client.GetStringAsync("/api/triggers"));
        Assert.Contains("/api/runs/{id}", await second.Client.GetStringAsync("/api/openapi.json"));
    }
}
