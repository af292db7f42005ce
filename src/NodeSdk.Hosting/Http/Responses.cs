using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace NodeSdk.Hosting.Http;

/// <summary>Creates the host's HTTP responses: JSON, or problem details as in RFC 9457.</summary>
internal static class Responses
{
    private static readonly JsonWriterOptions WriterOptions = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        SkipValidation = true,
    };

    public static IResult Json(NodeValue body, int status = StatusCodes.Status200OK) =>
        new JsonResult(body, status, "application/json; charset=utf-8");

    /// <summary>Creates a response of the form <c>{ name: [items] }</c>.</summary>
    public static IResult List(string name, IEnumerable<NodeValue> items) =>
        Json(NodeValue.CreateObject((name, NodeValue.CreateArray(items))));

    /// <summary>Creates a problem response, with those of <paramref name="extraMembers"/> that are not null.</summary>
    public static IResult Problem(int status, string detail, params (string Name, NodeValue Value)[] extraMembers)
    {
        NodeValue body = NodeValue.CreateObject([
            ("type", "about:blank"),
            ("title", ReasonPhrases.GetReasonPhrase(status)),
            ("status", status),
            ("detail", detail),
            .. extraMembers.Where(member => !member.Value.IsNull),
        ]);
        return new JsonResult(body, status, "application/problem+json; charset=utf-8");
    }

    public static NodeValue Describe(IEnumerable<GraphDiagnostic> diagnostics) => NodeValue.CreateArray(diagnostics.Select(Describe));

    /// <summary>Wraps a handler, so that an exception by which it refuses the request becomes a problem response.</summary>
    public static RequestDelegate WithProblemDetails(RequestDelegate handle) =>
        async http =>
        {
            try
            {
                await handle(http);
            }
            catch (Exception e) when (e is WorkflowException or GraphException or BadHttpRequestException && !http.Response.HasStarted)
            {
                await ToProblem(e, http.Response).ExecuteAsync(http);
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

    private static IResult ToProblem(Exception exception, HttpResponse response)
    {
        if (exception is BadHttpRequestException badRequest)
        {
            return Problem(badRequest.StatusCode, badRequest.Message);
        }

        WorkflowException refusal = exception is GraphException graph
            ? WorkflowException.Of(graph.Diagnostics)
            : (WorkflowException)exception;
        bool isTemporary = refusal.Fault is WorkflowFault.QueueFull or WorkflowFault.Unavailable;
        response.Headers.RetryAfter = isTemporary ? "1" : default(string);

        NodeValue diagnostics = refusal.Diagnostics.Count == 0 ? NodeValue.Null : Describe(refusal.Diagnostics);
        NodeValue error = refusal.Error?.ToNodeValue() ?? NodeValue.Null;
        return Problem(StatusOf(refusal.Fault), refusal.Message, ("diagnostics", diagnostics), ("error", error));
    }

    private static int StatusOf(WorkflowFault fault) =>
        fault switch
        {
            WorkflowFault.Invalid => StatusCodes.Status400BadRequest,
            WorkflowFault.NotFound => StatusCodes.Status404NotFound,
            WorkflowFault.Conflict => StatusCodes.Status409Conflict,
            WorkflowFault.QueueFull => StatusCodes.Status429TooManyRequests,
            _ => StatusCodes.Status503ServiceUnavailable,
        };

    /// <summary>Writes a value straight to the response body.</summary>
    private sealed class JsonResult(NodeValue body, int status, string contentType) : IResult
    {
        public Task ExecuteAsync(HttpContext http)
        {
            HttpResponse response = http.Response;
            response.StatusCode = status;
            response.ContentType = contentType;
            response.Headers.XContentTypeOptions = "nosniff";
            using (var writer = new Utf8JsonWriter(response.BodyWriter, WriterOptions))
            {
                body.WriteTo(writer);
            }

            return response.CompleteAsync();
        }
    }
}
