using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace NodeSdk.Hosting.Http;

/// <summary>The host's answers: JSON, or a problem as RFC 9457 has it.</summary>
internal static class Responses
{
    private static readonly JsonWriterOptions WriterOptions = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        SkipValidation = true,
    };

    public static IResult Json(NodeValue body, int status = StatusCodes.Status200OK) =>
        new JsonReply(body, status, "application/json; charset=utf-8");

    public static IResult List(string name, IEnumerable<NodeValue> items) =>
        Json(NodeValue.CreateObject((name, NodeValue.CreateArray(items))));

    public static IResult Problem(int status, string detail, params (string Name, NodeValue Value)[] more) =>
        new JsonReply(
            NodeValue.CreateObject([
                ("type", "about:blank"),
                ("title", ReasonPhrases.GetReasonPhrase(status)),
                ("status", status),
                ("detail", detail),
                .. more.Where(member => !member.Value.IsNull),
            ]),
            status,
            "application/problem+json; charset=utf-8"
        );

    public static NodeValue Describe(IEnumerable<GraphDiagnostic> diagnostics) => NodeValue.CreateArray(diagnostics.Select(Describe));

    /// <summary>Turns each refusal that a handler throws into a problem.</summary>
    public static RequestDelegate Explaining(RequestDelegate handle) =>
        async http =>
        {
            try
            {
                await handle(http);
            }
            catch (Exception e) when (e is WorkflowException or GraphException or BadHttpRequestException && !http.Response.HasStarted)
            {
                await Explain(e is GraphException graph ? WorkflowException.Of(graph.Diagnostics) : e, http.Response).ExecuteAsync(http);
            }
        };

    private static NodeValue Describe(GraphDiagnostic diagnostic)
    {
        ObjectBuilder json = new()
        {
            { "code", diagnostic.Code },
            { "severity", diagnostic.IsError ? "error" : "warning" },
            { "message", diagnostic.Message },
            { "file", diagnostic.File },
            { "line", diagnostic.Line },
            { "column", diagnostic.Column },
        };
        json.AddUnlessNull("parameter", diagnostic.Parameter);
        return json.Build();
    }

    private static IResult Explain(Exception fault, HttpResponse response)
    {
        if (fault is not WorkflowException refusal)
        {
            return Problem(((BadHttpRequestException)fault).StatusCode, fault.Message);
        }

        response.Headers.RetryAfter = refusal.Fault is WorkflowFault.QueueFull or WorkflowFault.Unavailable ? "1" : default(string);
        int status = refusal.Fault switch
        {
            WorkflowFault.Invalid => StatusCodes.Status400BadRequest,
            WorkflowFault.NotFound => StatusCodes.Status404NotFound,
            WorkflowFault.Conflict => StatusCodes.Status409Conflict,
            WorkflowFault.QueueFull => StatusCodes.Status429TooManyRequests,
            _ => StatusCodes.Status503ServiceUnavailable,
        };
        return Problem(
            status,
            refusal.Message,
            ("diagnostics", refusal.Diagnostics.Count == 0 ? default : Describe(refusal.Diagnostics)),
            ("error", refusal.Error?.ToNodeValue() ?? default)
        );
    }

    private sealed class JsonReply(NodeValue body, int status, string contentType) : IResult
    {
        public Task ExecuteAsync(HttpContext http)
        {
            HttpResponse response = http.Response;
            (response.StatusCode, response.ContentType, response.Headers.XContentTypeOptions) = (status, contentType, "nosniff");
            using (var writer = new Utf8JsonWriter(response.BodyWriter, WriterOptions))
            {
                body.WriteTo(writer);
            }

            return response.CompleteAsync();
        }
    }
}
