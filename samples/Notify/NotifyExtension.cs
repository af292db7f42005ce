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

        context.MapRoute("POST", "audiences/{audience}/test", async http =>
        {
            Delivery delivery = await notifier.SendAsync(
                new Notice((string)http.Request.RouteValues["audience"]!, "A test", "Notify works.", Guid.NewGuid().ToString()),
                null,
                http.RequestAborted
            );
            http.Response.StatusCode =
                delivery.Error is null ? StatusCodes.Status200OK
                : delivery.Error.Retryable ? StatusCodes.Status502BadGateway
                : StatusCodes.Status400BadRequest;
            http.Response.ContentType = "application/json";
            await http.Response.WriteAsync(
                NodeValue.CreateObject(("sent", delivery.Sent), ("error", delivery.Error?.Message)).ToJsonString(),
                http.RequestAborted
            );
        });

        context.UseMiddleware("/api/ext/notify/*", (http, next) =>
        {
            http.Response.Headers["X-Notify-Sent"] = notifier.SentSoFar.ToString(CultureInfo.InvariantCulture);
            return next(http);
        });
        return Task.CompletedTask;
    }
}
