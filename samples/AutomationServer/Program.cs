using System.Text.Json.Serialization;
using AutomationServer;
using NodeSdk;
using NodeSdk.Hosting;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolverChain.Insert(0, SiteJson.Default));
builder.Services.AddNodeSdk(options =>
{
    options.Catalog = AutomationServerNodeCatalog.All;
    options.GraphsFolder = Path.Combine(AppContext.BaseDirectory, "graphs");
    options.DataFolder = builder.Configuration["data"] ?? options.DataFolder;
});

WebApplication app = builder.Build();
app.MapNodeSdk();

// A real site would check a password here. The sample only shows where the events are published.
app.MapPost("/login/{user}", async (string user, ApplicationEvents events) =>
{
    await events.PublishAsync(new UserLoggedIn(user));
});
app.MapPost("/logout/{user}", async (string user, ApplicationEvents events) =>
{
    await events.PublishAsync(new UserLoggedOut(user));
});
app.MapPost("/contact", async (Contact form, ApplicationEvents events) =>
{
    if (await events.ValidateAsync(new FormValidating("contact", form.Email, form.Message)) is [NodeError objection, ..])
    {
        return Results.Text(objection.Message, statusCode: StatusCodes.Status400BadRequest);
    }

    await events.PublishAsync(new FormSubmitted("contact", form.Email, form.Message));
    return Results.Text("Thank you.");
});

app.Run();

internal sealed record Contact(string Email = "", string Message = "");

[JsonSerializable(typeof(Contact))]
internal sealed partial class SiteJson : JsonSerializerContext;
