using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace NodeSdk.Hosting.Tests;

/// <summary>How the page is served. What it does is tested in a browser, from <c>src/NodeSdk.Editor/web</c>.</summary>
public sealed class EditorTests : HostTest
{
    [Fact]
    public async Task Under_a_prefix_the_page_finds_its_files_or_says_that_Node_js_was_missing()
    {
        Routes = routes => ((IEndpointRouteBuilder)routes).MapGroup("/flows").MapNodeSdkEditor();
        await Start();
        using HttpClient stranger = Stranger();
        Answer page = await stranger.Send("GET", "/flows");
        Assert.Equal("/flows/", page.Response.RequestMessage!.RequestUri!.AbsolutePath);
        Assert.Contains("default-src 'none'", page.Response.Headers.GetValues("Content-Security-Policy").Single());
        (await stranger.Send("GET", "/flows/editor/none.js")).Is(NotFound);
        if (typeof(NodeSdkEditorEndpointRouteBuilderExtensions).Assembly.GetManifestResourceNames() is [])
        {
            Assert.Contains("Install Node.js", page.Is(ServiceUnavailable).Text);
            return;
        }

        Answer script = await stranger.Send(
            "GET",
            "/flows/" + Regex.Match(page.Is(OK).Text, @"src=""\./(editor/.+?\.js)""").Groups[1].Value
        );
        Assert.Equal("text/javascript", script.Is(OK).Response.Content.Headers.ContentType!.MediaType);
    }
}
