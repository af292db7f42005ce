using System.Net;
using System.Text;

namespace NodeSdk.Packaging.Tests;

internal static class Http
{
    /// <summary>Sends JSON to a route such as <c>POST /path</c>, checks the status, and gives the answer.</summary>
    public static async Task<string> Expect(this HttpClient http, string route, string body, HttpStatusCode expected)
    {
        using HttpResponseMessage response = await http.SendAsync(
            new(new(route.Split(' ')[0]), route.Split(' ')[1]) { Content = new StringContent(body, Encoding.UTF8, "application/json") }
        );
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == expected, $"{route}: {response.StatusCode} {text}");
        return text;
    }

    public static Task<string> Until(this HttpClient http, string path, string part) =>
        Waiting.Until(() => http.GetStringAsync(path), text => text.Contains(part));
}
