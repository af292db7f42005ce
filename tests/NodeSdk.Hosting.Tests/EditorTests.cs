using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace NodeSdk.Hosting.Tests;

/// <summary>How the page is served. What it does is tested in a browser, from <c>src/NodeSdk.Editor/web</c>.</summary>
public sealed class EditorTests : HostTest
{
    /// <summary>Why the build could not make the page. If this is null, Node.js was fit and the page must be there.</summary>
    private static readonly string? NodeJsProblem = typeof(NodeSdkEditorEndpointRouteBuilderExtensions)
        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .SingleOrDefault(metadata => metadata.Key == "NodeJsProblem")
        ?.Value;

    public EditorTests() => Routes = routes => ((IEndpointRouteBuilder)routes).MapGroup("/flows").MapNodeSdkEditor();

    [Fact]
    public async Task A_prefix_gets_its_slash_and_a_policy_and_an_unknown_file_is_not_found()
    {
        await Start();
        using HttpClient stranger = Stranger();

        Answer page = await stranger.Send("GET", "/flows");

        Assert.Equal("/flows/", page.Response.RequestMessage!.RequestUri!.AbsolutePath);
        Assert.Contains("default-src 'none'", page.Response.Headers.GetValues("Content-Security-Policy").Single());
        (await stranger.Send("GET", "/flows/editor/none.js")).Is(NotFound);
    }

    [WithPageFact]
    public async Task Under_a_prefix_the_page_finds_its_script()
    {
        await Start();
        using HttpClient stranger = Stranger();

        Answer page = (await stranger.Send("GET", "/flows/")).Is(OK);
        string source = Regex.Match(page.Text, @"src=""\./(editor/.+?\.js)""").Groups[1].Value;
        Answer script = (await stranger.Send("GET", $"/flows/{source}")).Is(OK);

        Assert.Equal("text/javascript", script.Response.Content.Headers.ContentType!.MediaType);
    }

    [Fact]
    public async Task The_page_asks_for_Node_js_only_if_the_build_found_none_that_fits()
    {
        await Start();

        Answer page = await Http.Send("GET", "/flows/");

        bool isBuiltWithoutPage = NodeJsProblem is not null;
        page.Is(isBuiltWithoutPage ? ServiceUnavailable : OK);
        Assert.Equal(isBuiltWithoutPage, page.Text.Contains("Install Node.js"));
    }

    /// <summary>A test that is skipped if the build could not make the page, unless REQUIRE_EDITOR_PAGE is set.</summary>
    private sealed class WithPageFactAttribute : FactAttribute
    {
        public WithPageFactAttribute()
        {
            if (Environment.GetEnvironmentVariable("REQUIRE_EDITOR_PAGE") is null)
            {
                Skip = NodeJsProblem;
            }
        }
    }
}
