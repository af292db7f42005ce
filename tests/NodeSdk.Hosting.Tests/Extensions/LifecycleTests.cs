using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace NodeSdk.Hosting.Tests.Extensions;

public class LifecycleTests : ExtensionTest
{
    [Fact]
    public async Task Extensions_come_up_in_the_order_of_their_dependencies_keep_their_state_while_disabled_and_go_in_reverse()
    {
        const string AddsClock = """context.AddService("clock", new Clock());""";
        const string FindsClock = """Say($"{context.Services.GetService<ExtensionRegistry>().FindService<Z.IClock>("clock")}");""";
        Library z = Build("Z", "public interface IClock; class Clock : IClock;" + Plugin("z", load: AddsClock));
        Install("a", Build("A", Plugin("a", attribute: """, Requires = ["z [1.0,2.0)"]""", load: FindsClock), z));
        Install("z", z);

        await Start();
        Assert.Equal(["load z", "activate z 1", "load a", "Z.Clock", "activate a 1"], TakeSaid());

        Assert.Equal("disabled", (await Http.Post("/api/extensions/z/disable")).Is(OK)["state"]);
        Assert.Equal("It needs the extension 'z', which is disabled.", (await Status("a"))["failure"]);
        (await Http.Post("/api/extensions/z/enable")).Is(OK);
        Assert.Equal(["deactivate a", "deactivate z", "activate z 2", "activate a 2"], TakeSaid());

        await Stop();
        Assert.Equal(["deactivate a", "deactivate z", "unload a", "unload z"], TakeSaid());
    }

    [Fact]
    public async Task Deactivating_takes_every_contribution_away_and_workflows_come_back_with_it()
    {
        const string Contribute = """
            context.MapRoute("GET", "items/{name}", http =>
                http.Response.WriteAsync($"{http.Request.RouteValues["name"]} {http.RequestServices.GetService<Version>()}"));
            context.MapRoute("POST", "open", http => http.Response.WriteAsync("anyone"), isPublic: true);
            foreach (int priority in new[] { 200, 100, 5 })
            {
                context.UseMiddleware("/hea*", (http, next) =>
                {
                    http.Response.Headers.Append("X-Seen", $"{priority}");
                    return next(http);
                }, priority);
            }
            context.AddService("name", "service");
            context.AddMemoryBackend("own", MemoryBackends.InProcess(context.Services));
            context.AddEditorPlugin("ui/panel.js");
            context.Subscribe("workflow:completed", _ => Say("event"));
            context.AddHooks(new GraphHooks { BeforeNode = _ => Say("hook") });
            """;
        const string Trigger = """
            [ApplicationEvent("x:thing")] public record Thing;
            [NodeProcessor("x:tick", "triggers")]
            public sealed class Tick : ITrigger<None, None>
            {
                public async Task ListenAsync(Trigger<None, None> trigger, CancellationToken token)
                {
                    using var _ = token.Register(() => Say("stopped"));
                    Say("listening");
                    await Task.Delay(-1, token);
                }
            }
            """;
        string plugin = Plugin("x", attribute: """, Features = ["things"]""", load: Contribute, permissions: "\"ui:panel\"");
        Install("x", Build("X", plugin + Node("x:n") + Trigger));
        Options += options => options.Extensions.Approve("x", ExtensionPermission.UiPanel);
        Options += options => options.Memory[MemoryScope.Global] = MemoryBackends.FromExtension("own");
        await Start(GraphText("{'id':'t','type':'x:tick'},{'id':'n','type':'x:n'}", "", "value=n.value"));
        await Http.Save("plain", GraphText("{'id':'m','type':'core:memory-read','config':{'scope':'global','key':'k'}}"));
        using HttpClient stranger = Stranger();

        (await stranger.Send("GET", "/api/ext/x/items/a")).Is(Unauthorized);
        (await Http.Post("/api/ext/x/items/a")).Is(MethodNotAllowed);
        NodeValue nodes = await Http.Get("/api/ext/workflow-nodes");
        Assert.Equal(2, nodes["byExtension"]["x"].GetInt());
        Assert.Equal(2, nodes["nodes"].Texts("provider").Count(provider => provider == "x"));
        Assert.Equal(nodes["nodes"].Texts("category").Count(category => category == "triggers"), nodes["byCategory"]["triggers"].GetInt());

        foreach (bool isEnabled in new[] { true, false, true })
        {
            (await Http.Post($"/api/extensions/x/{(isEnabled ? "enable" : "disable")}")).Is(OK);
            await Until(() => Said.Contains(isEnabled ? "listening" : "stopped"));
            Said.Clear();

            // Each contribution has its effect while the extension is enabled, and only then.
            Action<string, string> expect = isEnabled ? Assert.Equal : Assert.NotEqual;
            ExtensionRegistry registry = Service<ExtensionRegistry>();
            expect("a 1.0.0", (await Http.Send("GET", "/api/ext/x/items/a")).Text);
            expect("anyone", (await stranger.Post("/api/ext/x/open")).Text);
            expect("export {}", (await stranger.Send("GET", "/ext/x/ui/panel.js")).Text);
            expect("5,100,200", HeaderOf(await stranger.Send("GET", "/health"), "X-Seen"));
            expect("service", registry.FindService<string>("name") ?? "");
            expect("x", string.Concat(registry.ProvidersOf("things")));
            expect("x:thing", (await Http.Get("/api/events"))["events"].Texts("name")[^1]);
            expect("completed", (await Http.RunToEnd("plain"))["status"].GetString());
            expect("hook,event", string.Join(',', TakeSaid()));
            expect("OK", (await Http.Post("/api/workflows/w/run", "{'synchronous':true}")).Status.ToString());
            Assert.Equal(!isEnabled, (await Http.Get("/api/workflows/w")).ToString().Contains("The extension 'x' is disabled."));
        }
    }

    [Fact]
    public async Task A_route_parameter_that_is_left_out_has_its_default()
    {
        const string Route = """
            context.MapRoute("GET", "opt/{a=dflt}", http => http.Response.WriteAsync($"{http.Request.RouteValues["a"]}"));
            """;
        Install("x", Build("X", Plugin("x", load: Route)));
        await Start();

        Assert.Equal("dflt", (await Http.Send("GET", "/api/ext/x/opt")).Text);
        Assert.Equal("given", (await Http.Send("GET", "/api/ext/x/opt/given")).Text);
    }

    [Fact]
    public async Task In_an_upgrade_runs_in_flight_finish_on_the_old_version_and_new_ones_start_on_the_new()
    {
        Options += options => options.DrainTimeout = TimeSpan.FromMinutes(1);
        Install("x", Build("X", Plugin("x") + Node("x:n", """await Say("called");""")));
        await Start(Using("x:n"));
        string old = await Http.Start("w");
        await Until(() => Said.Contains("called"));

        Install("x", Build("X", Plugin("x", "2.0.0") + Node("x:n")));
        await Until(() => Log.Count(line => line.Contains("is active at version")) == 2);
        await Until(
            () => Http.Post("/api/workflows/w/run", "{'synchronous':true,'timeoutMs':300}"),
            run => run["outputs"] == Value("{'value':'2.0.0'}")
        );
        Assert.DoesNotContain("deactivate x", Said);

        Gate.SetResult();
        Assert.Equal("1.0.0", (await Http.Reaches(old, "completed"))["outputs"]["value"]);
        await Until(() => Said.Contains("unload x"));
    }

    [Fact]
    public async Task A_run_that_outlasts_the_wait_for_it_goes_on_under_the_new_version()
    {
        Install("x", Build("X", Plugin("x") + Node("x:n", """await Say("called").WaitAsync(context.CancellationToken);""")));
        await Start(GraphText("{'id':'first','type':'test:sync'},{'id':'n','type':'x:n'}", "first>n", "value=n.value"));
        string id = await Http.Start("w");
        await Until(() => Said.Contains("called"));

        Install("x", Build("X", Plugin("x", "2.0.0") + Node("x:n")));

        Assert.Equal("2.0.0", (await Http.Reaches(id, "completed"))["outputs"]["value"]);
        Assert.Equal("first", string.Concat(Script.Calls));
    }

    [Fact]
    public async Task Two_extensions_use_different_versions_of_one_library()
    {
        foreach (string id in new[] { "a", "b" })
        {
            Library shared = Build("Shared", $"public static class Library {{ public static string Name() => \"for {id}\"; }}");
            Install(id, Build(id.ToUpperInvariant(), Plugin(id) + Node($"{id}:n", "value = Shared.Library.Name();"), shared));
        }

        await Start(GraphText("{'id':'a','type':'a:n'},{'id':'b','type':'b:n'}", "", "a=a.value b=b.value"));

        Assert.Equal(Value("{'a':'for a','b':'for b'}"), (await Http.RunToEnd("w"))["outputs"]);
    }

    [Fact]
    public async Task The_load_context_of_a_removed_extension_is_collected()
    {
        const string Contribute = """
            context.MapRoute("GET", "r", http => Task.CompletedTask);
            context.Subscribe("*", _ => { });
            context.AddHooks(new() { BeforeNode = _ => { } });
            """;
        Install("x", Build("Collected", Plugin("x", load: Contribute) + Node("x:n")));
        await Start(Using("x:n"));
        WeakReference context = FindContext("Collected");
        Assert.Equal("1.0.0", (await Http.RunToEnd("w"))["outputs"]["value"]);
        (await Http.Send("GET", "/api/ext/x/r")).Is(OK);

        File.Delete(Folder["extensions/x.zip"]);

        await Until(() =>
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
            return !context.IsAlive;
        });
        Assert.Empty(Directory.GetDirectories(Folder["data/extension-cache"]));
    }

    [Fact]
    public async Task A_zip_and_its_states_from_the_first_release_still_load()
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf("tests/NodeSdk.Hosting.Tests/Fixtures/extensions-1")))
        {
            Folder.Write("extensions/" + Path.GetFileName(file), File.ReadAllBytes(file));
        }

        await Start();
        Assert.Equal("disabled", (await Status("hello"))["state"]);

        (await Http.Post("/api/extensions/hello/enable")).Is(OK);
        await Http.Save("w", GraphText("{'id':'n','type':'hello:log'}", "", "text=n.text"));
        Assert.Equal("Hello, world!", (await Http.RunToEnd("w"))["outputs"]["text"]);
    }

    private static string HeaderOf(Answer answer, string name) =>
        answer.Response.Headers.TryGetValues(name, out IEnumerable<string>? values) ? string.Join(',', values) : "";

    /// <summary>Finds an extension's load context. It is not inlined, so that no local of the caller keeps the context alive.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference FindContext(string assembly) =>
        new(
            AssemblyLoadContext.All.Single(context => context.Name?.EndsWith(assembly + ".dll", StringComparison.Ordinal) == true),
            trackResurrection: true
        );
}
