using System.Text.Json.Nodes;

namespace NodeSdk.Generators.Tests.Types;

/// <summary>A snapshot of version 1 that names the classes of its values. Users have stored such text, so it must stay as it is.</summary>
public sealed class StoredClassTests
{
    private const string SlicedDog = """
        {
          "formatVersion": 1, "graph": "graph", "structure": "1207e70459b771cb2dfc6aa65cf48873", "runId": "01a297dc6ef77519ba53badaf6f68b62",
          "inputs": {}, "vars": {}, "state": {},
          "nodes": {
            "make": {
              "status": "completed",
              "outputs": { "value": { "name": "Rex" }, "items": [{ "name": "Rex" }], "boxes": [{ "rank": 1, "value": { "name": "Rex" } }] },
              "$nodesdk.classes": [
                {
                  "classes": "Shop.Dog Shop.Pet", "sliced": true,
                  "paths": [["outputs", "value"], ["outputs", "items", 0], ["outputs", "boxes", 0, "value"]]
                }
              ]
            },
            "ask": { "status": "paused", "question": { "message": "Do you approve?", "value": { "name": "Rex" } } }
          }
        }
        """;

    [Fact]
    public async Task A_stored_subclass_does_not_come_back_as_its_base_class()
    {
        const string Pets = "public record Pet(string Name); public sealed record Dog(string Name, int Tricks) : Pet(Name);";
        var journey = new Journey(Pets, "Pet", """new Dog("Rex", 3)""", "value.ToString()");

        string seen = await journey.ResumeAsync(SlicedDog);

        Assert.StartsWith("error:", seen);
        Assert.Contains("Dog", seen);

        // The first release wrote no classes.
        Assert.Equal("Pet { Name = Rex }", await journey.ResumeAsync(WithoutClasses(SlicedDog)));
    }

    private static string WithoutClasses(string snapshot)
    {
        JsonNode json = JsonNode.Parse(snapshot)!;
        json["nodes"]!["make"]!.AsObject().Remove("$nodesdk.classes");
        return json.ToJsonString();
    }
}
