using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Hosting.Tests.Extensions;

[Trait("Speed", "Slow")]
public class FailureTests : ExtensionTest
{
    private const string Route = """context.MapRoute("GET", "r", http => Task.CompletedTask);""";

    [Theory]
    [InlineData(", NodeSdkVersions = \"[99.0,)\"", "", "bad:n", "It supports NodeSdk (>= 99.0.0)", false)]
    [InlineData(", Requires = [\"gone\"]", "", "bad:n", "needs the extension 'gone', which is not installed", false)]
    [InlineData(", Requires = [\"a 2.0\"]", "", "bad:n", "and that is at 1.0.0", false)]
    [InlineData("", "", "a:n", "Its node id 'a:n' is taken by the extension 'a'", true)]
    [InlineData("", "", "test:sync", "Its node id 'test:sync' is taken by the host", true)]
    [InlineData("", "context.AddService(\"s\", 2);", "bad:n", "Its service name 's' is taken", true)]
    [InlineData("", "throw new IOException(\"No licence file.\");", "bad:n", "It failed to load. No licence file.", true)]
    [InlineData("", "Say(\"hanging\").Wait();", "bad:n", "It did not load within", true)]
    [InlineData("", "context.MapRoute(\"GET\", \"{n:int}\", null);", "bad:n", "has a constraint", true)]
    public async Task An_extension_that_cannot_load_is_reported_by_name_and_leaves_nothing_behind(
        string attribute,
        string load,
        string node,
        string failure,
        bool hasRun
    )
    {
        Options += options => options.Extensions.Timeout = TimeSpan.FromSeconds(4);
        Install("a", Build("A", Plugin("a", load: """context.AddService("s", 1);""") + Node("a:n")));
        Install("bad", Build("Bad", Plugin("bad", attribute: attribute, load: Route + load) + Node(node)));

        await Start(Using("a:n"));
        Gate.SetResult();

        NodeValue status = await Status("bad");
        Assert.Equal("failed", status["state"]);
        Assert.Contains(failure, status["failure"].GetString());
        Assert.Contains(Log, line => line.StartsWith("Extension 'bad': ", StringComparison.Ordinal) && line.Contains(failure));
        Assert.Equal(hasRun, Said.Contains("load bad"));
        Assert.DoesNotContain("activate bad 1", Said);
        (await Http.Send("GET", "/api/ext/bad/r")).Is(NotFound);
        Assert.Equal("completed", (await Http.RunToEnd("w"))["status"]);
    }

    [Fact]
    public async Task A_zip_that_is_corrupt_empty_too_large_or_escapes_its_folder_is_refused()
    {
        Options += options => options.Extensions.MaxBytes = 1 << 20;
        Folder.Write("extensions/corrupt.zip", "PK not really");
        Install("empty", [("readme.dll", "text"u8.ToArray())]);
        Install("large", [("zeros", new byte[2 << 20])]);
        Install("escaping", [("../../../outside.txt", [1])]);

        await Start();

        Assert.Contains("is corrupt", (await Status("corrupt"))["failure"].GetString());
        Assert.Contains("No extension is in it", (await Status("empty"))["failure"].GetString());
        Assert.Contains("limit of 1,048,576 bytes", (await Status("large"))["failure"].GetString());
        Assert.Contains("outside", (await Status("escaping"))["failure"].GetString());
        Assert.Empty(Directory.GetFiles(Folder.Root, "outside.txt", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task Extensions_that_require_each_other_both_fail()
    {
        Install("a", Build("A", Plugin("a", attribute: ", Requires = [\"b\"]")));
        Install("b", Build("B", Plugin("b", attribute: ", Requires = [\"a\"]")));

        await Start();

        Assert.Contains("cycle", (await Status("a"))["failure"].GetString());
        Assert.Equal("failed", (await Status("b"))["state"]);
    }

    [Fact]
    public async Task Of_two_extensions_with_one_id_the_later_version_wins()
    {
        Install("c-1", Build("C", Plugin("c", "1.10.0")));
        Folder.Write("extensions/c-2/C.dll", Build("C", Plugin("c", "1.9.0")).Image);

        await Start();

        Assert.Equal("1.10.0", (await Status("c"))["version"]);
        Assert.Equal("failed", (await Status("c-2"))["state"]);
    }

    [Fact]
    public async Task An_update_that_is_corrupt_throws_or_needs_approval_leaves_the_old_version_active()
    {
        Install("x", Build("X", Plugin("x") + Node("x:n")));
        await Start(Using("x:n"));

        Folder.Write("extensions/x.zip", "half a download");
        await AssertUpdateFails("corrupt");

        Install("x", Build("X", Plugin("x", "2.0.0", load: "throw new Exception(\"Broken.\");") + Node("x:n")));
        await AssertUpdateFails("Broken.");

        Install("x", Build("X", Plugin("x", "3.0.0", permissions: "\"network\"") + Node("x:n")));
        await AssertUpdateFails("needs approval for network");

        Folder.Write("extensions/extensions.json", """{ "extensions": { "x": { "approved": ["network"] } } }""");
        await Until(() => Http.RunToEnd("w"), run => run["outputs"]["value"] == "3.0.0");

        async Task AssertUpdateFails(string failure)
        {
            await Reload();
            Assert.Contains(failure, (await Status("x"))["failure"].GetString());
            Assert.Equal("1.0.0", (await Http.RunToEnd("w"))["outputs"]["value"]);
        }
    }

    [Theory]
    [InlineData("network", "await context.Services.GetService<HttpClient>().GetAsync(Url);")]
    [InlineData("filesystem:read", "context.Services.GetService<ExtensionFiles>().Read(\"a\");")]
    [InlineData("filesystem:write", "context.Services.GetService<ExtensionFiles>().Write(\"a\", \"b\");")]
    [InlineData("variables:read", "context.Services.GetService<WorkflowVariables>().GetCredential(context, \"a\");")]
    [InlineData("variables:write", "await context.Services.GetService<WorkflowVariables>().SetAsync(\"w\", \"a\", 1);")]
    public async Task The_services_that_the_host_hands_out_enforce_each_permission(string permission, string use)
    {
        using var server = new LoopbackServer(_ => LoopbackServer.Response(200));
        Services = services => services.AddSingleton(new Nodes.HttpAccessOptions { PrivateHosts = ["127.0.0.1"] });
        Options += options => options.Extensions.Approve("may", permission);
        use = use.Replace("Url", $"\"{server.Url}\"");
        Install("may", Build("May", Plugin("may", permissions: $"\"{permission}\"") + Node("may:n", use)));
        Install("not", Build("Not", Plugin("not") + Node("not:n", use)));
        await Start(Using("may:n"));
        await Http.Save("other", Using("not:n"));

        Assert.Equal("completed", (await Http.RunToEnd("w"))["status"]);
        NodeValue error = (await Http.RunToEnd("other"))["error"];
        Assert.Equal("PERMISSION_DENIED", error["code"]);
        Assert.Equal($"The extension 'not' does not have the permission '{permission}'.", error["message"]);
    }

    [Fact]
    public async Task An_extension_needs_a_permission_to_register_nodes()
    {
        Install("nodes", Build("Nodes", Plugin("nodes").Replace("\"nodes:register\",", "") + Node("nodes:n")));

        await Start();

        Assert.Contains("'nodes:register'", (await Status("nodes"))["failure"].GetString());
    }

    [Fact]
    public async Task The_exception_of_a_route_goes_to_the_log_and_not_to_the_caller()
    {
        const string Throws = """context.MapRoute("GET", "r", _ => throw new Exception("Inner detail."), isPublic: true);""";
        Install("x", Build("X", Plugin("x", load: Throws)));
        await Start();

        Answer answer = await Http.Send("GET", "/api/ext/x/r");

        Assert.DoesNotContain("Inner detail.", answer.Is(InternalServerError).Text);
        Assert.Contains(Log, line => line.Contains("Inner detail."));
    }

    [Fact]
    public async Task Middleware_that_throws_is_named_and_its_extension_can_still_be_disabled()
    {
        Install("outer", Build("Outer", Plugin("outer", load: """context.UseMiddleware("*", (http, next) => next(http), 1);""")));
        Install("x", Build("X", Plugin("x", load: """context.UseMiddleware("*", (_, _) => throw new Exception("Inner detail."));""")));
        await Start();

        foreach (string path in new[] { "/health", "/webhooks/api/ext/status", "/api/extensions/x/disable" })
        {
            Answer answer = (await Http.Send("GET", path)).Is(InternalServerError);
            Assert.Equal("The middleware of the extension 'x' failed. The host's log says why.", answer.Detail);
        }

        Assert.Contains(Log, line => line.StartsWith("Extension 'x': ", StringComparison.Ordinal) && line.Contains("Inner detail."));
        Assert.Equal("active", (await Status("x"))["state"]);

        (await Http.Post("/api/extensions/x/disable")).Is(OK);
        (await Http.Send("GET", "/health")).Is(OK);
    }

    [Fact]
    public async Task Middleware_is_not_blamed_for_what_comes_after_it()
    {
        Install("x", Build("X", Plugin("x", load: """context.UseMiddleware("*", async (http, next) => await next(http));""")));
        Routes = routes => routes.Add(endpoint => endpoint.RequestDelegate = _ => throw new IOException("The application's own."));
        await Start();

        Assert.Equal("", (await Http.Send("GET", "/health")).Is(InternalServerError).Text);
        Assert.DoesNotContain(Log, line => line.StartsWith("Extension 'x': ", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_hook_or_subscriber_that_throws_is_named()
    {
        const string Throws = """
            context.AddHooks(new()
            {
                BeforeNode = _ => throw new Exception("Not today."),
                OnCompleted = _ => throw new Exception("Too late."),
            });
            context.Subscribe("workflow:failed", _ => throw new Exception("Deaf."));
            """;
        Install("a", Build("A", Plugin("a", load: Throws)));
        Install("b", Build("B", Plugin("b", load: """context.AddHooks(new() { OnCompleted = _ => Say("ended") });""")));
        await Start(GraphText("{'id':'n','type':'test:sync'}"));

        NodeValue run = await Http.RunToEnd("w");

        Assert.Equal("A hook of the extension 'a' failed. Not today.", run["error"]["message"]);
        await Until(() => Said.Contains("ended"));
        await Until(() => Log.Any(line => line.Contains("A hook of the extension 'a' failed. Too late.")));
        await Until(() => Log.Any(line => line.Contains("A subscriber of the extension 'a' failed. Deaf.")));
    }

    [Fact]
    public async Task An_activation_that_succeeds_too_late_is_deactivated_and_only_then_unloaded()
    {
        Options += options => options.Extensions.Timeout = TimeSpan.FromSeconds(4);
        Install("x", Build("X", Plugin("x").Replace("Say($\"activate", "await Say($\"activate")));
        await Start();
        Assert.Contains("It did not activate within", (await Status("x"))["failure"].GetString());
        Assert.Equal(["load x", "activate x 1"], TakeSaid());

        Gate.SetResult();
        await Until(() => Said.Contains("unload x"));
        Assert.Equal(["deactivate x", "unload x"], TakeSaid());
    }

    [Theory]
    [InlineData("")]
    [InlineData("""{ "extensions": { "on": { "enabeld": true } } }""")]
    public async Task An_extensions_json_that_cannot_be_read_is_reported_and_changes_nothing(string text)
    {
        const string Sound = """{ "extensions": { "off": { "enabled": false } } }""";
        Install("on", Build("On", Plugin("on")));
        Install("off", Build("Off", Plugin("off")));
        Install("bad", Build("Bad", Plugin("bad", load: "throw new Exception(\"Broken.\");")));
        Folder.Write("extensions/extensions.json", Sound);
        await Start();
        Said.Clear();

        Folder.Write("extensions/extensions.json", text);
        await Reload();
        Assert.Equal("active", (await Status("on"))["state"]);
        Assert.Equal("disabled", (await Status("off"))["state"]);
        Assert.Equal("failed", (await Status("bad"))["state"]);
        Assert.Contains("extensions.json", (await Status("on"))["failure"].GetString());

        Folder.Write("extensions/extensions.json", Sound);
        await Reload();
        Assert.Equal(NodeValue.Null, (await Status("on"))["failure"]);
        Assert.Equal("It failed to load. Broken.", (await Status("bad"))["failure"]);
        Assert.Empty(Said);
    }

    [Fact]
    public async Task A_zip_with_a_wrong_checksum_is_corrupt()
    {
        Install("x", Build("X", Plugin("x")));
        byte[] zip = File.ReadAllBytes(Folder["extensions/x.zip"]);
        const int ChecksumInDirectoryEntry = 16;
        zip[zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + ChecksumInDirectoryEntry] ^= 1;
        Folder.Write("extensions/x.zip", zip);

        await Start();

        Assert.Equal("The zip is corrupt. The file 'X.dll' does not match its checksum.", (await Status("x"))["failure"]);
        Assert.Empty(Said);
    }

    [Fact]
    public async Task After_a_corrupt_update_the_old_version_can_be_disabled_and_enabled()
    {
        Install("z", Build("Z", Plugin("z")));
        Install("x", Build("X", Plugin("x", attribute: ", Requires = [\"z\"]") + Node("x:n")));
        await Start(Using("x:n"));
        Said.Clear();
        Folder.Write("extensions/x.zip", "half a download");
        await Reload();

        (await Http.Post("/api/extensions/x/disable")).Is(OK);
        Assert.Equal("active", (await Http.Post("/api/extensions/x/enable")).Is(OK)["state"]);
        Assert.Equal(["deactivate x", "activate x 2"], TakeSaid());
        Assert.Equal("1.0.0", (await Http.RunToEnd("w"))["outputs"]["value"]);
    }

    [Fact]
    public async Task An_old_version_whose_approval_is_gone_does_not_stand_in_for_an_update()
    {
        Install("x", Build("X", Plugin("x", permissions: "\"network\"")));
        Folder.Write("extensions/extensions.json", """{ "extensions": { "x": { "approved": ["network"] } } }""");
        await Start();

        Folder.Write("extensions/extensions.json", "{}");
        await Reload();
        Folder.Write("extensions/x.zip", "half a download");
        await Reload();

        Assert.Equal("failed", (await Status("x"))["state"]);
    }

    [Fact]
    public async Task Approve_may_be_an_array_and_a_value_that_is_no_permission_is_named()
    {
        IConfiguration settings = new ConfigurationBuilder()
            .AddInMemoryCollection([
                new("NODESDK_API_KEY", Key),
                new("NodeSdk:Extensions:a:Approve:0", "network"),
                new("NodeSdk:Extensions:a:Approve:1", "files"),
                new("NodeSdk:Extensions:b:Approve", "netwrk"),
            ])
            .Build();
        Services = services => services.AddSingleton(settings);
        Install("a", Build("A", Plugin("a", permissions: "\"network\"")));
        Install("b", Build("B", Plugin("b", permissions: "\"network\"")));
        await Start();

        Assert.Equal("active", (await Status("a"))["state"]);
        Assert.Contains(Log, line =>
            line.StartsWith("Extension 'a': 'files' is approved, but is not a permission.", StringComparison.Ordinal)
        );
        Assert.EndsWith(
            "'netwrk' is approved, but is not a permission. Did you mean 'network'?",
            (await Status("b"))["failure"].GetString()
        );
    }

    [Fact]
    public async Task The_hint_to_approve_names_the_folder_and_has_no_command_for_a_lone_zip()
    {
        Install("lone", Build("Lone", Plugin("lone", permissions: "\"network\"")));
        File.Move(Folder["extensions/lone.zip"], Folder["lone.zip"]);
        Options += options => options.Extensions.Paths.Add(Folder["lone.zip"]);
        Install("x", Build("X", Plugin("x", permissions: "\"network\"")));
        await Start();

        Assert.Matches("run 'nodesdk extension enable x --extensions .*extensions\"?'", (await Status("x"))["failure"].GetString());
        Assert.EndsWith("Approve to that list.", (await Status("lone"))["failure"].GetString());
    }

    [Fact]
    public async Task A_project_and_a_folder_of_differing_builds_are_refused_and_a_stray_dll_hides_nothing()
    {
        byte[] debug = Build("X", Plugin("x")).Image;
        byte[] release = Build("X", Plugin("x", load: "Say(\"release\");")).Image;
        Folder.Write("project/X.csproj", "<Project />");
        Folder.Write("project/bin/X.dll", debug);
        Folder.Write("extensions/builds/Debug/X.dll", debug);
        Folder.Write("extensions/builds/Release/X.dll", release);
        Folder.Write("extensions/Stray.dll", Build("Stray", "class Stray;").Image);
        Install("a", Build("A", Plugin("a")));
        Options += options => options.Extensions.Paths.Add(Folder["project"]);
        await Start();

        Assert.Equal(["a", "builds", "project"], (await Http.Get("/api/ext/status"))["extensions"].Texts("id"));
        Assert.Contains("different builds of 'x'", (await Status("builds"))["failure"].GetString());
        Assert.Contains("nodesdk extension install", (await Status("project"))["failure"].GetString());
        Assert.Equal(["load a", "activate a 1"], Said);
    }

    [Fact]
    public async Task One_extensions_folder_keeps_its_old_version_while_its_dll_is_half_written()
    {
        Folder.Write("built/X.dll", Build("X", Plugin("x")).Image);
        Options += options => options.Extensions.Paths.Add(Folder["built"]);
        await Start();

        Folder.Write("built/X.dll", "MZ");
        await Reload();

        Assert.Equal("active", (await Status("x"))["state"]);
    }
}
