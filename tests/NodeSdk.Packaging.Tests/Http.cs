using System.Net;
using System.Text;

namespace NodeSdk.Packaging.Tests;

/// <summary>Calls a server under test.</summary>
internal static class Http
{
    /// <summary>Sends JSON to a route such as <c>POST /path</c>, checks the status, and returns the response's body.</summary>
    public static async Task<string> Expect(this HttpClient http, string route, string body, HttpStatusCode expected)
    {
        string[] methodAndPath = route.Split(' ');
        using var request = new HttpRequestMessage(new HttpMethod(methodAndPath[0]), methodAndPath[1]);
        request.Content = new StringContent(body, Encoding.UTF8, "application/json");
        using HttpResponseMessage response = await http.SendAsync(request);
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == expected, $"{route}: {response.StatusCode} {text}");
        return text;
    }

    /// <summary>Gets a path until the response's body contains a text, and returns that body.</summary>
    public static Task<string> Until(this HttpClient http, string path, string part) =>
        Waiting.Until(() => http.GetStringAsync(path), text => text.Contains(part));
}
