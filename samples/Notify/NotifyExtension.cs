using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk;
using NodeSdk.Hosting;

namespace Notify;

/// <summary>Sends notices by e-mail, chat webhook or plain webhook.</summary>
[NodeExtension(
    "notify",
    "1.0.0",
    Author = "NodeSdk contributors",
    License = "MIT",
    Icon = "bell",
    Features = ["notifications"],
    Permissions = [ExtensionPermission.Network, ExtensionPermission.NodesRegister]
)]
public sealed class NotifyExtension : IExtension
{
    public void BindServices(IServiceCollection services, IConfiguration settings) =>
        services.AddSingleton<Mailer>().AddSingleton<Notifier>();

    public Task LoadAsync(ExtensionContext context, CancellationToken cancellationToken)
    {
        Notifier notifier = context.Services.GetRequiredService<Notifier>();
        context.AddService("notify", notifier);
        if (context.Services.GetRequiredService<Mailer>().IsConfigured)
        {
            context.AddFeature("notifications.email");
        }

        context.MapRoute("POST", "audiences/{audience}/test", http => SendTestNoticeAsync(http, notifier));
        context.UseMiddleware("/api/ext/notify/*", (http, next) =>
        {
            http.Response.Headers["X-Notify-Sent"] = notifier.SentSoFar.ToString(CultureInfo.InvariantCulture);
            return next(http);
        });
        return Task.CompletedTask;
    }

    /// <summary>Sends a test notice to the audience in the route, and responds with how many it reached and any error.</summary>
    private static async Task SendTestNoticeAsync(HttpContext http, Notifier notifier)
    {
        string audience = (string)http.Request.RouteValues["audience"]!;
        var notice = new Notice(audience, "A test", "Notify works.", Guid.NewGuid().ToString());
        Delivery delivery = await notifier.SendAsync(notice, only: null, http.RequestAborted);

        http.Response.StatusCode = delivery.Error switch
        {
            null => StatusCodes.Status200OK,
            { Retryable: true } => StatusCodes.Status502BadGateway,
            _ => StatusCodes.Status400BadRequest,
        };
        http.Response.ContentType = "application/json";
        NodeValue body = NodeValue.CreateObject(("sent", delivery.Sent), ("error", delivery.Error?.Message));
        await http.Response.WriteAsync(body.ToJsonString(), http.RequestAborted);
    }
}
