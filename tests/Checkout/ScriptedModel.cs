using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace NodeSdk;

/// <summary>An OpenAI-compatible endpoint on loopback, which gives the answers that a test has queued, streamed if the request asks.</summary>
internal sealed class ScriptedModel : IDisposable
{
    private readonly ConcurrentQueue<Func<bool, string?>> _answers = new();
    private readonly LoopbackServer _server;

    public ScriptedModel() =>
        _server = new LoopbackServer(request =>
            request.StartsWith("POST /v1/embeddings", StringComparison.Ordinal) ? Embed(BodyOf(request))
            : _answers.TryDequeue(out Func<bool, string?>? answer) ? answer((bool?)BodyOf(request)["stream"] == true)
            : LoopbackServer.Response(400, """{ "error": { "message": "The script has ended." } }""")
        );

    public string Endpoint => $"{_server.Url}/v1";

    public string[] Requests => [.. _server.Requests];

    /// <summary>The messages of one request, each as <c>role: content</c>.</summary>
    public string[] Messages(Index request) =>
        [.. Body(request)["messages"]!.AsArray().Select(message => $"{message!["role"]}: {message["content"]}")];

    public JsonNode Body(Index request) => BodyOf(Requests[request]);

    public ScriptedModel Says(string text, string finish = "stop") =>
        Then(streams =>
            streams
                ? Stream([.. text.Chunk(4).Select(piece => new { content = new string(piece) })], finish)
                : Whole(new { role = "assistant", content = text }, finish)
        );

    /// <summary>Asks for tools. Arguments may be written with single quotes, and are streamed in two pieces.</summary>
    public ScriptedModel Calls(params (string Tool, string Arguments)[] calls)
    {
        var numbered = calls
            .Select(
                (call, index) => (index, id: $"call_{_answers.Count}_{index}", name: call.Tool, text: call.Arguments.Replace('\'', '"'))
            )
            .ToArray();
        return Then(streams =>
            streams
                ? Stream(
                    [
                        .. numbered.SelectMany(call =>
                            new object[]
                            {
                                new
                                {
                                    tool_calls = new[]
                                    {
                                        new
                                        {
                                            call.index,
                                            call.id,
                                            type = "function",
                                            function = new { call.name, arguments = call.text[..(call.text.Length / 2)] },
                                        },
                                    },
                                },
                                new
                                {
                                    tool_calls = new[]
                                    {
                                        new { call.index, function = new { arguments = call.text[(call.text.Length / 2)..] } },
                                    },
                                },
                            }
                        ),
                    ],
                    "tool_calls"
                )
                : Whole(
                    new
                    {
                        role = "assistant",
                        tool_calls = numbered.Select(call => new
                        {
                            call.id,
                            type = "function",
                            function = new { call.name, arguments = call.text },
                        }),
                    },
                    "tool_calls"
                )
        );
    }

    public ScriptedModel Fails(int status, string message, params string[] headers) =>
        Then(_ =>
            LoopbackServer.Response(
                status,
                JsonSerializer.Serialize(new { error = new { message, type = "error" } }),
                ["Content-Type: application/json", .. headers]
            )
        );

    /// <summary>Starts to stream, and hangs up: in the middle of the HTTP body, or cleanly but before the answer's end.</summary>
    public ScriptedModel BreaksOff(bool cleanly)
    {
        string start = Chunk(new { content = "Half an" }, null);
        return Then(_ =>
            cleanly
                ? LoopbackServer.Response(200, start, "Content-Type: text/event-stream")
                : LoopbackServer.Response(200, start + start, "Content-Type: text/event-stream")[..^start.Length]
        );
    }

    public ScriptedModel Then(Func<bool, string?> answer)
    {
        _answers.Enqueue(answer);
        return this;
    }

    public void Dispose() => _server.Dispose();

    private static JsonNode BodyOf(string request) => JsonNode.Parse(request[(request.IndexOf("\n\n", StringComparison.Ordinal) + 2)..])!;

    private static string Json(object body) =>
        LoopbackServer.Response(200, JsonSerializer.Serialize(body), "Content-Type: application/json");

    private static object Usage() =>
        new
        {
            prompt_tokens = 10,
            completion_tokens = 3,
            total_tokens = 13,
        };

    private static string Whole(object message, string finish) =>
        Json(
            new
            {
                id = "c",
                @object = "chat.completion",
                created = 1,
                model = "m",
                choices = new[]
                {
                    new
                    {
                        index = 0,
                        message,
                        finish_reason = finish,
                    },
                },
                usage = Usage(),
            }
        );

    private static string Chunk(object delta, string? finish) =>
        $"data: {JsonSerializer.Serialize(
        new { id = "c", @object = "chat.completion.chunk", created = 1, model = "m", choices = new[] { new { index = 0, delta, finish_reason = finish } }, usage = finish is null ? null : Usage() })}\n\n";

    private static string Stream(object[] deltas, string finish) =>
        LoopbackServer.Response(
            200,
            $"{Chunk(new { role = "assistant" }, null)}{string.Concat(deltas.Select(delta => Chunk(delta, null)))}{Chunk(new { }, finish)}data: [DONE]\n\n",
            "Content-Type: text/event-stream"
        );

    /// <summary>A text's vector counts its letters a, b and c.</summary>
    private static string Embed(JsonNode request) =>
        Json(
            new
            {
                @object = "list",
                model = "e",
                data = request["input"]!
                    .AsArray()
                    .Select(
                        (text, index) =>
                            new
                            {
                                @object = "embedding",
                                index,
                                embedding = Convert.ToBase64String([
                                    .. "abc".SelectMany(letter => BitConverter.GetBytes((float)text!.ToString().Count(c => c == letter))),
                                ]),
                            }
                    ),
                usage = new { prompt_tokens = 2, total_tokens = 2 },
            }
        );
}
