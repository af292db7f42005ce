using System.Text.Json.Nodes;

namespace NodeSdk.Generators.Tests.Types;

/// <summary>A snapshot of version 1 with notes about its values. Users have stored such text, so it must stay as it is.</summary>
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

    [Theory]
    [InlineData("ordinalIgnoreCase", "True Local")]
    [InlineData("culture::1", "True Local")]
    [InlineData("culture::-1", "error:")]
    [InlineData("Shop.ByLength", "error:")]
    public async Task A_stored_comparer_and_local_time_are_restored(string comparer, string expected)
    {
        string snapshot = $$"""
            {
              "formatVersion": 1, "graph": "graph", "structure": "1207e70459b771cb2dfc6aa65cf48873", "runId": "01a297dc6ef77519ba53badaf6f68b62",
              "inputs": {}, "vars": {}, "state": {},
              "nodes": {
                "make": {
                  "status": "completed",
                  "outputs": { "value": { "a": "2027-03-01T09:00:00+01:00" }, "items": [], "boxes": [] },
                  "$nodesdk.classes": [
                    { "keys": "System.String", "comparer": "{{comparer}}", "sorted": true, "paths": [["outputs", "value"]] },
                    { "local": true, "paths": [["outputs", "value", "a"]] }
                  ]
                },
                "ask": { "status": "paused", "question": { "message": "Do you approve?" } }
              }
            }
            """;
        const string Show = """$"{value is SortedDictionary<string, DateTime>} {value["A"].Kind}" """;

        Assert.StartsWith(expected, await new Journey("", "IDictionary<string, DateTime>", "null!", Show).ResumeAsync(snapshot));
    }

    private static string WithoutClasses(string snapshot)
    {
        JsonNode json = JsonNode.Parse(snapshot)!;
        json["nodes"]!["make"]!.AsObject().Remove("$nodesdk.classes");
        return json.ToJsonString();
    }
}
