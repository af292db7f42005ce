using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.OpenApi;
using NodeSdk.AspNetCore;

namespace NodeSdk.Hosting.Tests;

public class ApiTests : HostTest
{
    [Fact]
    public async Task Every_route_of_the_api_needs_the_key_and_health_does_not()
    {
        await Start();
        using HttpClient stranger = Stranger();
        (string Method, string Path)[] routes =
        [
            .. RoutesOf(await Http.Get("/api/openapi.json")).Select(route => (route.Method, route.Path)),
        ];
        Assert.True(routes.Length > 30);
        foreach ((string method, string path) in routes)
        {
            Assert.Equal("Bearer", (await stranger.Send(method, path)).Is(Unauthorized).Response.Headers.WwwAuthenticate.ToString());
            (await stranger.Send(method, path, null, ("Authorization", $"Bearer {Key}x"))).Is(Unauthorized);
        }

        Assert.Equal("healthy", (await stranger.Get("/health"))["status"]);
    }

    [Theory]
    [InlineData(null, 401, 401, 401)]
    [InlineData("viewer", 200, 403, 403)]
    [InlineData("runner", 200, 202, 403)]
    [InlineData("admin", 200, 202, 200)]
    public async Task An_applications_policies_take_the_place_of_the_key(string? role, int view, int run, int administer)
    {
        await Start("{}");
        Services = services =>
            services
                .AddAuthentication("role")
                .AddScheme<AuthenticationSchemeOptions, RoleHeader>("role", null)
                .Services.AddAuthorizationBuilder()
                .AddFallbackPolicy("closed", policy => policy.RequireAssertion(_ => false))
                .AddPolicy(NodeSdkPolicies.View, policy => policy.RequireAuthenticatedUser())
                .AddPolicy(NodeSdkPolicies.Run, policy => policy.RequireRole("runner", "admin"))
                .AddPolicy(NodeSdkPolicies.Administer, policy => policy.RequireRole("admin"));
        await Start();
        (string, string)[] user = role is null ? [] : [("X-Role", role)];
        Answer[] answers =
        [
            await Http.Send("GET", "/api/workflows", null, user),
            await Http.Post("/api/workflows/w/run", null, user),
            await Http.Post("/api/workflows/w/disable", null, user),
        ];
        Assert.Equal([view, run, administer], answers.Select(answer => (int)answer.Status));

        using HttpClient browser = Stranger();
        (await browser.Post("/api/workflows/w/run", null, [.. user, ("Sec-Fetch-Site", "cross-site")])).Is(Forbidden);
        (await browser.Send("GET", "/health")).Is(OK);
    }

    [Fact]
    public async Task What_the_application_requires_of_the_routes_holds_for_webhooks_too()
    {
        Services = services =>
            services.AddAuthorization().AddAuthentication("role").AddScheme<AuthenticationSchemeOptions, RoleHeader>("role", null);
        Routes = routes => routes.RequireAuthorization();
        await Start();
        (await Http.Post("/webhooks/p")).Is(Unauthorized);
        (await Http.Post("/webhooks/p", null, ("X-Role", "any"))).Is(NotFound);
    }

    [Fact]
    public async Task The_openapi_document_is_valid_and_the_answers_fit_its_schemas()
    {
        await Start(GraphText("{'id':'trigger','type':'core:schedule','config':{'every':'daily'}},{'id':'ask','type':'core:approval'}"));
        (await Http.Send("PUT", "/api/workflows/w/variables/name", "{'value':1}")).Is(OK);
        string run = await Http.Start("w");
        await Http.Reaches(run, "paused");
        NodeValue document = await Http.Get("/api/openapi.json");
        Assert.Empty(OpenApiDocument.Parse(document.ToJsonString(), "json").Diagnostic!.Errors);

        foreach (
            (_, string route, NodeValue operation) in RoutesOf(document)
                .Where(route => route.Method == "GET" && !route.Path.EndsWith("}/events", StringComparison.Ordinal))
        )
        {
            string path = route
                .Replace("runs/{id}", $"runs/{run}")
                .Replace("nodes/{id}", "nodes/core:if")
                .Replace("{id}", "w")
                .Replace("{number}", "1")
                .Replace("{list}", "contexts")
                .Replace("{", "")
                .Replace("}", "");
            Assert.True(Fits(await Http.Get(path), operation["responses"]["200"]["content"]["application/json"]["schema"]), path);
        }

        NodeValue problem = Value("{'$ref':'#/components/schemas/Problem'}");
        Assert.Equal(
            (true, false),
            (Fits((await Http.TrySave("bad", "{'nodes':1}".Replace('\'', '"'))).Json, problem), Fits(Value("{}"), problem))
        );

        bool Fits(NodeValue answer, NodeValue schema) =>
            Json
                .Schema.JsonSchema.FromText(
                    NodeValue
                        .CreateObject(("$ref", schema["$ref"]), ("$defs", document["components"]["schemas"]))
                        .ToJsonString()
                        .Replace("#/components/schemas", "#/$defs")
                )
                .Evaluate(System.Text.Json.Nodes.JsonNode.Parse(answer.ToJsonString()))
                .IsValid;
    }

    [Theory]
    [InlineData("category=triggers&tag=cron", "core:schedule")]
    [InlineData("search=RAW+reads", "core:memory-read-raw")]
    [InlineData("category=none", "")]
    public async Task Node_types_are_searched_by_text_category_and_tag(string query, string ids)
    {
        await Start();
        Assert.Equal(ids, string.Join(' ', (await Http.Get($"/api/nodes?{query}"))["nodes"].Texts("id")));
    }

    private static IEnumerable<(string Method, string Path, NodeValue Operation)> RoutesOf(NodeValue document) =>
        document["paths"]
            .GetMembers()
            .SelectMany(path => path.Value.GetMembers().Select(method => (method.Key.ToUpperInvariant(), path.Key, method.Value)));

    private sealed class RoleHeader(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder)
        : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync() =>
            Task.FromResult(
                Request.Headers["X-Role"] is [string role]
                    ? AuthenticateResult.Success(new(new ClaimsPrincipal(new ClaimsIdentity([new(ClaimTypes.Role, role)], "role")), "role"))
                    : AuthenticateResult.NoResult()
            );
    }
}
