using System.Security.Claims;
using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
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
        Route[] routes = [.. RoutesOf(await Http.Get("/api/openapi.json"))];
        Assert.True(routes.Length > 30);

        foreach (Route route in routes)
        {
            Answer withoutKey = (await stranger.Send(route.Method, route.Path)).Is(Unauthorized);
            Assert.Equal("Bearer", withoutKey.Response.Headers.WwwAuthenticate.ToString());
            (await stranger.Send(route.Method, route.Path, null, ("Authorization", $"Bearer {Key}x"))).Is(Unauthorized);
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
        {
            AddRoleAuthentication(services);
            services
                .AddAuthorizationBuilder()
                .AddFallbackPolicy("closed", policy => policy.RequireAssertion(_ => false))
                .AddPolicy(NodeSdkPolicies.View, policy => policy.RequireAuthenticatedUser())
                .AddPolicy(NodeSdkPolicies.Run, policy => policy.RequireRole("runner", "admin"))
                .AddPolicy(NodeSdkPolicies.Administer, policy => policy.RequireRole("admin"));
        };
        await Start();
        (string, string)[] user = role is null ? [] : [("X-Role", role)];

        Assert.Equal(view, (int)(await Http.Send("GET", "/api/workflows", null, user)).Status);
        Assert.Equal(run, (int)(await Http.Post("/api/workflows/w/run", null, user)).Status);
        Assert.Equal(administer, (int)(await Http.Post("/api/workflows/w/disable", null, user)).Status);

        using HttpClient browser = Stranger();
        (await browser.Post("/api/workflows/w/run", null, [.. user, ("Sec-Fetch-Site", "cross-site")])).Is(Forbidden);
        (await browser.Send("GET", "/health")).Is(OK);
    }

    [Fact]
    public async Task What_the_application_requires_of_the_routes_holds_for_webhooks_too()
    {
        Services = services => AddRoleAuthentication(services.AddAuthorization());
        Routes = routes => routes.RequireAuthorization();
        await Start();

        (await Http.Post("/webhooks/p")).Is(Unauthorized);
        (await Http.Post("/webhooks/p", null, ("X-Role", "any"))).Is(NotFound);
    }

    [Fact]
    public async Task The_openapi_document_is_valid_and_the_responses_fit_its_schemas()
    {
        await Start(GraphText("{'id':'trigger','type':'core:schedule','config':{'every':'daily'}},{'id':'ask','type':'core:approval'}"));
        (await Http.Send("PUT", "/api/workflows/w/variables/name", "{'value':1}")).Is(OK);
        string run = await Http.Start("w");
        await Http.Reaches(run, "paused");

        NodeValue document = await Http.Get("/api/openapi.json");

        Assert.Empty(OpenApiDocument.Parse(document.ToJsonString(), "json").Diagnostic!.Errors);
        IEnumerable<Route> jsonRoutes = RoutesOf(document)
            .Where(route => route.Method == "GET" && !route.Path.EndsWith("}/events", StringComparison.Ordinal));
        foreach (Route route in jsonRoutes)
        {
            string path = route
                .Path.Replace("runs/{id}", $"runs/{run}")
                .Replace("nodes/{id}", "nodes/core:if")
                .Replace("{id}", "w")
                .Replace("{number}", "1")
                .Replace("{list}", "contexts")
                .Replace("{", "")
                .Replace("}", "");
            NodeValue schema = route.Operation["responses"]["200"]["content"]["application/json"]["schema"];
            Assert.True(Fits(await Http.Get(path), schema, document), path);
        }

        NodeValue problem = Value("{'$ref':'#/components/schemas/Problem'}");
        Answer refusal = await Http.TrySave("bad", """{"nodes":1}""");
        Assert.True(Fits(refusal.Json, problem, document));
        Assert.False(Fits(Value("{}"), problem, document));
    }

    [Theory]
    [InlineData("category=triggers&tag=cron", "core:schedule")]
    [InlineData("search=RAW+reads", "core:memory-read-raw")]
    [InlineData("category=none", "")]
    public async Task Node_types_are_searched_by_text_category_and_tag(string query, string ids)
    {
        await Start();

        NodeValue found = await Http.Get($"/api/nodes?{query}");

        Assert.Equal(ids, string.Join(' ', found["nodes"].Texts("id")));
    }

    private static void AddRoleAuthentication(IServiceCollection services) =>
        services.AddAuthentication("role").AddScheme<AuthenticationSchemeOptions, RoleHeader>("role", null);

    /// <summary>Validates a response against a schema that refers to one of the OpenAPI document's components.</summary>
    private static bool Fits(NodeValue response, NodeValue schema, NodeValue document)
    {
        NodeValue standalone = NodeValue.CreateObject(("$ref", schema["$ref"]), ("$defs", document["components"]["schemas"]));
        string text = standalone.ToJsonString().Replace("#/components/schemas", "#/$defs");
        return Json.Schema.JsonSchema.FromText(text).Evaluate(JsonNode.Parse(response.ToJsonString())).IsValid;
    }

    private static IEnumerable<Route> RoutesOf(NodeValue document) =>
        from path in document["paths"].GetMembers()
        from method in path.Value.GetMembers()
        select new Route(method.Key.ToUpperInvariant(), path.Key, method.Value);

    /// <summary>One operation of the OpenAPI document.</summary>
    private sealed record Route(string Method, string Path, NodeValue Operation);

    /// <summary>Signs in whoever sends an X-Role header, with that role.</summary>
    private sealed class RoleHeader(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder)
        : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync()
        {
            if (Request.Headers["X-Role"] is not [string role])
            {
                return Task.FromResult(AuthenticateResult.NoResult());
            }

            var user = new ClaimsPrincipal(new ClaimsIdentity([new(ClaimTypes.Role, role)], "role"));
            return Task.FromResult(AuthenticateResult.Success(new AuthenticationTicket(user, "role")));
        }
    }
}
