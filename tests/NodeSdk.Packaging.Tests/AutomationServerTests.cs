using System.Net;

namespace NodeSdk.Packaging.Tests;

/// <summary>Builds the sample server from the packed packages with Native AOT and the Notify extension, and calls it over HTTP.</summary>
[Collection(nameof(PackedFeed))]
public class AutomationServerTests(PackedFeed packed)
{
    [NativeAotFact]
    public async Task The_native_server_answers_webhooks_publishes_events_and_survives_being_killed()
    {
        string program = await PublishAsync();
        string data = packed.Folder["AutomationServer/data"];
        string refundRunId;
        using (ServerProcess first = await ServerProcess.StartAsync(data, program))
        {
            refundRunId = await UseBeforeKillAsync(first.Client);
        }

        using var recipients = new NotifyRecipients();
        IEnumerable<string> settings = recipients.Settings.Select(setting => $"--{setting.Key}={setting.Value}");
        string[] arguments = ["--NodeSdk:Extensions:notify:Approve=network", .. settings];
        using ServerProcess second = await ServerProcess.StartAsync(data, program, arguments);
        await recipients.AssertNoticeArrivesAsync(second.Client, mayCallLoopback: false);
        await AssertWorkGoesOnAsync(second.Client, refundRunId);
    }

    /// <summary>Sets a variable, publishes events, and starts a refund that waits for approval. Returns its run's id.</summary>
    private static async Task<string> UseBeforeKillAsync(HttpClient http)
    {
        Assert.Contains("\"unapproved\"", await http.GetStringAsync("/api/ext/status"));
        Assert.DoesNotContain("problem", await http.GetStringAsync("/api/workflows"));
        await http.Expect("PUT /api/workflows/quote/variables/vat", """{ "value": 0.255, "sensitive": true }""", HttpStatusCode.OK);

        string refusal = await http.Expect("POST /contact", """{ "email": "nobody", "message": "Hello" }""", HttpStatusCode.BadRequest);
        Assert.Equal("Please give an e-mail address.", refusal);
        await http.Expect("POST /contact", """{ "email": "someone@example.org", "message": "Hello" }""", HttpStatusCode.OK);
        await http.Expect("POST /login/someone", "", HttpStatusCode.OK);

        string accepted = await http.Expect("POST /webhooks/refund", """{ "order": 7 }""", HttpStatusCode.Accepted);
        return NodeValue.Parse(accepted)["runId"].GetString();
    }

    private static async Task AssertWorkGoesOnAsync(HttpClient http, string refundRunId)
    {
        Assert.Equal("""{"gross":125.500}""", await http.Expect("POST /webhooks/quote", """{ "net": 100 }""", HttpStatusCode.OK));

        Assert.Contains("Refund order 7?", await http.Until($"/api/runs/{refundRunId}", "paused"));
        await http.Expect($"POST /api/runs/{refundRunId}/resume", """{ "answer": true }""", HttpStatusCode.OK);
        Assert.Contains("""{"refunded":{"order":7}}""", await http.GetStringAsync($"/api/runs/{refundRunId}/events"));

        await http.Until("/api/runs?workflow=presence", "completed");
        await http.Expect("POST /logout/someone", "", HttpStatusCode.OK);
        await http.Until("/api/runs?workflow=presence", "\"before\":\"user:login at");

        string inboxRunId = NodeValue.Parse(await http.Until("/api/runs?workflow=inbox", "completed"))["runs"][0]["id"].GetString();
        Assert.Contains("*** wrote: Hello", await http.GetStringAsync($"/api/runs/{inboxRunId}/history"));
        Assert.Matches(@"T08:00:00\+0[23]:00", await http.GetStringAsync("/api/triggers"));
        Assert.Contains("/api/runs/{id}", await http.GetStringAsync("/api/openapi.json"));
    }

    /// <summary>Publishes the sample, and returns the path of its binary.</summary>
    private async Task<string> PublishAsync()
    {
        string properties = $"""
            <PublishAot>true</PublishAot>
            <InvariantGlobalization>true</InvariantGlobalization>
            <RestoreAdditionalProjectSources>{await packed.PackNotifyAsync()}</RestoreAdditionalProjectSources>
            """;
        const string Items = $"""
            <Content Update="graphs/*.json" CopyToOutputDirectory="Always" />
            <PackageReference Include="{PackedFeed.NotifyPackage}" Version="1.0.0" />
            """;
        string folder = packed.WriteProject("AutomationServer", "NodeSdk.AspNetCore", properties, Items, sdk: "Microsoft.NET.Sdk.Web");
        packed.CopySample("AutomationServer");
        (await Shell.RunAsync(folder, "dotnet", "publish", "--output", "out", "-warnaserror")).Succeeded();
        return Path.Combine(folder, "out", "AutomationServer");
    }
}
