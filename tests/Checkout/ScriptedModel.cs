using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace NodeSdk;

/// <summary>An OpenAI-compatible endpoint on loopback. It gives the answers that a test has queued, streamed if asked to.</summary>
internal sealed class ScriptedModel : IDisposable
{
    private const string JsonHeader = "Content-Type: application/json";
    private const string EventStreamHeader = "Content-Type: text/event-stream";

    private static readonly object Usage = new
    {
        prompt_tokens = 10,
        completion_tokens = 3,
        total_tokens = 13,
    };

    private readonly ConcurrentQueue<Func<bool, string?>> _answers = new();
    private readonly LoopbackServer _server;

    public ScriptedModel() => _server = new LoopbackServer(Respond);

    public string Endpoint => $"{_server.Url}/v1";

    public string[] Requests => [.. _server.Requests];

    /// <summary>Returns the messages of one request, each as <c>role: content</c>.</summary>
    public string[] Messages(Index request) =>
        [.. Body(request)["messages"]!.AsArray().Select(message => $"{message!["role"]}: {message["content"]}")];

    /// <summary>Returns the JSON body of one request.</summary>
    public JsonNode Body(Index request) => BodyOf(Requests[request]);

    /// <summary>Queues an answer in text, which is streamed four characters at a time.</summary>
    public ScriptedModel Says(string text, string finish = "stop")
    {
        IEnumerable<object> deltas = text.Chunk(4).Select(piece => new { content = new string(piece) });
        var message = new { role = "assistant", content = text };
        return Then(streams => streams ? StreamedResponse(deltas, finish) : WholeResponse(message, finish));
    }

    /// <summary>Queues an answer that asks for tools. Arguments may have single quotes, and are streamed in two pieces.</summary>
    public ScriptedModel Calls(params (string Tool, string Arguments)[] calls)
    {
        List<object> wholeCalls = [];
        List<object> deltas = [];
        foreach ((int index, (string name, string quoted)) in calls.Index())
        {
            string id = $"call_{_answers.Count}_{index}";
            string arguments = quoted.Replace('\'', '"');
            wholeCalls.Add(
                new
                {
                    id,
                    type = "function",
                    function = new { name, arguments },
                }
            );

            int half = arguments.Length / 2;
            var start = new
            {
                index,
                id,
                type = "function",
                function = new { name, arguments = arguments[..half] },
            };
            var rest = new { index, function = new { arguments = arguments[half..] } };
            deltas.Add(new { tool_calls = new[] { start } });
            deltas.Add(new { tool_calls = new[] { rest } });
        }

        var message = new { role = "assistant", tool_calls = wholeCalls };
        return Then(streams => streams ? StreamedResponse(deltas, "tool_calls") : WholeResponse(message, "tool_calls"));
    }

    /// <summary>Queues an error with this HTTP status.</summary>
    public ScriptedModel Fails(int status, string message, params string[] headers)
    {
        string body = JsonSerializer.Serialize(new { error = new { message, type = "error" } });
        return Then(_ => LoopbackServer.Response(status, body, [JsonHeader, .. headers]));
    }

    /// <summary>Queues a stream that hangs up: in the middle of the HTTP body, or cleanly but before the answer's end.</summary>
    public ScriptedModel BreaksOff(bool cleanly)
    {
        string start = Chunk(new { content = "Half an" }, null);
        if (cleanly)
        {
            return Then(_ => LoopbackServer.Response(200, start, EventStreamHeader));
        }

        // The response promises two chunks, and sends one.
        return Then(_ => LoopbackServer.Response(200, start + start, EventStreamHeader)[..^start.Length]);
    }

    /// <summary>Queues any answer. The function is told whether the request asks for a stream, and returns the HTTP response.</summary>
    public ScriptedModel Then(Func<bool, string?> answer)
    {
        _answers.Enqueue(answer);
        return this;
    }

    public void Dispose() => _server.Dispose();

    private string? Respond(string request)
    {
        if (request.StartsWith("POST /v1/embeddings", StringComparison.Ordinal))
        {
            return EmbeddingResponse(BodyOf(request));
        }

        if (!_answers.TryDequeue(out Func<bool, string?>? answer))
        {
            return LoopbackServer.Response(400, """{ "error": { "message": "The script has ended." } }""");
        }

        bool streams = (bool?)BodyOf(request)["stream"] == true;
        return answer(streams);
    }

    private static JsonNode BodyOf(string request) => JsonNode.Parse(request[(request.IndexOf("\n\n", StringComparison.Ordinal) + 2)..])!;

    private static string JsonResponse(object body) => LoopbackServer.Response(200, JsonSerializer.Serialize(body), JsonHeader);

    private static string WholeResponse(object message, string finish)
    {
        var choice = new
        {
            index = 0,
            message,
            finish_reason = finish,
        };
        return JsonResponse(Completion("chat.completion", choice, Usage));
    }

    private static string StreamedResponse(IEnumerable<object> deltas, string finish)
    {
        string[] chunks =
        [
            Chunk(new { role = "assistant" }, null),
            .. deltas.Select(delta => Chunk(delta, null)),
            Chunk(new { }, finish),
            "data: [DONE]\n\n",
        ];
        return LoopbackServer.Response(200, string.Concat(chunks), EventStreamHeader);
    }

    /// <summary>Returns one server-sent event. Only the last one has a reason for finishing, and the usage.</summary>
    private static string Chunk(object delta, string? finish)
    {
        var choice = new
        {
            index = 0,
            delta,
            finish_reason = finish,
        };
        object chunk = Completion("chat.completion.chunk", choice, finish is null ? null : Usage);
        return $"data: {JsonSerializer.Serialize(chunk)}\n\n";
    }

    private static object Completion(string kind, object choice, object? usage) =>
        new
        {
            id = "c",
            @object = kind,
            created = 1,
            model = "m",
            choices = new[] { choice },
            usage,
        };

    private static string EmbeddingResponse(JsonNode request)
    {
        List<object> data = [];
        foreach ((int index, JsonNode? text) in request["input"]!.AsArray().Index())
        {
            data.Add(
                new
                {
                    @object = "embedding",
                    index,
                    embedding = VectorOf(text!.ToString()),
                }
            );
        }

        var usage = new { prompt_tokens = 2, total_tokens = 2 };
        return JsonResponse(
            new
            {
                @object = "list",
                model = "e",
                data,
                usage,
            }
        );
    }

    /// <summary>Returns a text's vector in base64. Its three numbers count the letters a, b and c.</summary>
    private static string VectorOf(string text)
    {
        IEnumerable<float> counts = "abc".Select(letter => (float)text.Count(c => c == letter));
        return Convert.ToBase64String([.. counts.SelectMany(BitConverter.GetBytes)]);
    }
}
