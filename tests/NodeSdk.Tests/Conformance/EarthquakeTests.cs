using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Tests.Conformance;

/// <summary>A week of the USGS earthquake feed through a branching graph, against totals computed apart from this project.</summary>
public class EarthquakeTests
{
    private const string Feed = "data/earthquakes.jsonl";

    [SharedFact(Feed)]
    public async Task Every_event_runs_and_the_totals_are_exact()
    {
        string text = GraphText(
            "{'id':'read','type':'quake:read'},"
                + "{'id':'grade','type':'quake:grade','config':{'threshold':4.5}},"
                + "{'id':'strong','type':'test:sync'},"
                + "{'id':'weak','type':'test:sync'}",
            "inputs.event>read.event read.properties>grade.properties grade.strong>strong.value grade.weak>weak",
            "magnitude=strong.value weak=grade.weak felt=read.felt depth=read.depth type=read.type",
            "'event':{'type':'object','required':['properties','geometry']}"
        );
        GraphRunner runner = Compile(text).CreateRunner();
        List<ParameterBag> events = [];
        foreach (string line in File.ReadLines(Repository.Shared(Feed)))
        {
            runner.SetInput("event", NodeValue.Parse(line));
            Assert.Equal(RunStatus.Completed, await runner.RunAsync());
            events.Add(runner.Outputs.Copy());
        }

        Assert.Equal(1707, events.Count);
        Assert.Equal((85, 1707 - 85), (events.Count(e => e.Has("magnitude")), events.Count(e => e.Has("weak"))));
        Assert.Equal(424.3m, events.Where(e => e.Has("magnitude")).Sum(e => e.GetDecimal("magnitude")));
        Assert.Equal(1580, events.Count(e => e["felt"].IsNull));
        Assert.Equal(2887, events.Where(e => !e["felt"].IsNull).Sum(e => e.GetInt("felt")));
        Assert.Equal(29098.266m, events.Sum(e => e.GetDecimal("depth")));
        Assert.Equal(
            new Dictionary<string, int>
            {
                ["earthquake"] = 1679,
                ["explosion"] = 15,
                ["quarry blast"] = 13,
            },
            events.CountBy(e => e.GetString("type")).ToDictionary()
        );
    }
}

public enum EventType
{
    Earthquake,
    Explosion,

    [System.Text.Json.Serialization.JsonStringEnumMemberName("quarry blast")]
    QuarryBlast,
}

public sealed record Feature(string Id, EventProperties Properties, Geometry Geometry);

public sealed record EventProperties([Range(-2, 10)] decimal Mag, int? Felt, EventType Type, long Time, Uri Url);

public sealed record Geometry([MinLength(3), MaxLength(3)] IReadOnlyList<decimal> Coordinates);

[NodeProcessor("quake:read", NodeCategory.Data)]
public sealed class ReadEvent : INode<ReadEvent.Parameters, ReadEvent.Outputs>
{
    public readonly record struct Parameters([Connectable] Feature Event);

    public readonly record struct Outputs(EventProperties Properties, int? Felt, decimal Depth, EventType Type);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        new Outputs(p.Event.Properties, p.Event.Properties.Felt, p.Event.Geometry.Coordinates[2], p.Event.Properties.Type);
}

[NodeProcessor("quake:grade", NodeCategory.Logic)]
public sealed class GradeEvent : INode<GradeEvent.Parameters, GradeEvent.Outputs>
{
    public readonly record struct Parameters([Connectable] EventProperties Properties, [Configurable] decimal Threshold);

    public readonly record struct Outputs(Branch<decimal> Strong, Branch Weak);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        p.Properties.Mag >= p.Threshold ? new Outputs(Branch.Take(p.Properties.Mag), default) : new Outputs(default, Branch.Taken);
}
