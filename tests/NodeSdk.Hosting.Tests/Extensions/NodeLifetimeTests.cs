namespace NodeSdk.Hosting.Tests.Extensions;

public class NodeLifetimeTests : ExtensionTest
{
    private const string Source = """
        [NodeExtension("own", "1.0.0", Permissions = ["nodes:register"])]
        public sealed class Plugin : IExtension
        {
            public void BindServices(IServiceCollection services, IConfiguration settings) =>
                services.AddScoped<Work>().AddTransient(_ => new Node("registered"));
            public Task LoadAsync(ExtensionContext context, CancellationToken token) => Task.CompletedTask;
            public async Task DeactivateAsync(CancellationToken token) => Say("deactivate");
        }
        public sealed class Work : IDisposable { public void Dispose() => Say("dispose work"); }
        public readonly record struct Gave(string Value);
        [NodeProcessor("own:n", "helpers")]
        public sealed class Node(string source = "constructed") : INode<None, Gave>, IDisposable
        {
            public NodeResult<Gave> Process(None p, NodeContext context)
            {
                context.CallServices.GetRequiredService<Work>();
                return new Gave(source);
            }
            public void Dispose() => Say("dispose node");
        }
        """;

    [Fact]
    public async Task An_extensions_node_and_its_call_scopes_come_from_its_container_and_end_before_the_extension()
    {
        Install("own", Build("Own", Source));
        await Start(Using("own:n"));

        Assert.Equal("registered", (await Http.RunToEnd("w"))["outputs"]["value"]);
        await Http.RunToEnd("w");
        Assert.Equal(["dispose work", "dispose work"], TakeSaid());

        (await Http.Post("/api/extensions/own/disable")).Is(OK);
        Assert.Equal(["dispose node", "deactivate"], TakeSaid());
    }
}
