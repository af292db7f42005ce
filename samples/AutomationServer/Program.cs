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
    // Each workflow that listens for this event may reject the form, by failing.
    IReadOnlyList<NodeError> objections = await events.ValidateAsync(new FormValidating("contact", form.Email, form.Message));
    if (objections.Count > 0)
    {
        return Results.Text(objections[0].Message, statusCode: StatusCodes.Status400BadRequest);
    }

    await events.PublishAsync(new FormSubmitted("contact", form.Email, form.Message));
    return Results.Text("Thank you.");
});

app.Run();

/// <summary>The fields of the contact form.</summary>
internal sealed record Contact(string Email = "", string Message = "");

/// <summary>Reads the site's JSON without reflection, as Native AOT requires.</summary>
[JsonSerializable(typeof(Contact))]
internal sealed partial class SiteJson : JsonSerializerContext;
