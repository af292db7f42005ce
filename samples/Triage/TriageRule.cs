using NodeSdk.Hosting;

namespace Triage;

/// <summary>Turns what comes in into a ticket.</summary>
[ModelOwner("triage:rule")]
public sealed class TriageRule : IModelOwner
{
    public ModelRules GetRules() =>
        new()
        {
            Components =
            {
                [ComponentKind.Start] = new()
                {
                    Label = "trigger",
                    Min = 1,
                    Max = 1,
                    MinSuccessors = 1,
                },
                [ComponentKind.Gateway] = new() { Label = "condition" },
                [ComponentKind.Element] = new() { Label = "action", Favorites = ["triage:ticket"] },
                [ComponentKind.Link] = new(),
                [ComponentKind.Annotation] = new() { Label = "note" },
            },
            Contexts = [new("requests", ["core:webhook", "core:manual", "core:if", "core:switch", "core:log", "triage:*"], "Requests")],
            Dependencies = [new("triage:ticket", Follows: ["core:if", "core:switch"])],
            TemplateTokens = [new("team", "The team that gets the tickets", Default: "support")],
            RawData = RawDataStorage.Apart,
        };
}
