using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace NodeSdk.Tests.Running;

/// <summary>A listener hears every run of the process, so these tests run alone.</summary>
[CollectionDefinition(nameof(TelemetryTests), DisableParallelization = true)]
[Collection(nameof(TelemetryTests))]
public class TelemetryTests
{
    private static readonly string Text = GraphText(
        "{'id':'loop','type':'core:for-each','config':{'items':[1],'body':"
            + GraphText("{'id':'work','type':'test:async'}")
            + "}},{'id':'bad','type':'core:fail','config':{'message':'No.'}}",
        "loop>bad"
    );

    [Fact]
    public async Task Spans_nest_as_the_nodes_do()
    {
        List<Activity> spans = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "NodeSdk",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);
        Activity? current = null;
        Script script = new Script().On("work", _ =>
        {
            current = Activity.Current;
            return Passed.Of(current is null);
        });
        await Run(Text, script: script);

        Activity work = spans[0];
        Activity loop = spans[1];
        Activity bad = spans[2];
        Activity run = spans[3];
        Assert.Equal([work, loop, run, run, null, null], [current, work.Parent, loop.Parent, bad.Parent, run.Parent, Activity.Current]);
        Assert.Equal([false, false, true, true], spans.Select(span => span.Status == ActivityStatusCode.Error));
    }

    [Fact]
    public async Task Durations_and_figures_are_measured()
    {
        List<(string Name, double Value)> measured = [];
        using var listener = new MeterListener
        {
            InstrumentPublished = (instrument, self) =>
            {
                if (instrument.Meter.Name == "NodeSdk")
                {
                    self.EnableMeasurementEvents(instrument);
                }
            },
        };
        listener.SetMeasurementEventCallback<double>((instrument, value, _, _) => measured.Add((instrument.Name, value)));
        listener.Start();
        Script script = new Script().On("work", context =>
        {
            context.Report("bytes", 512);
            return Passed.Of(0);
        });
        await Run(Text, script: script);

        Assert.Equal(("nodesdk.node.figure", 512), measured[0]);
        Assert.Equal([.. Enumerable.Repeat("nodesdk.node.duration", 3), "nodesdk.run.duration"], measured.Skip(1).Select(m => m.Name));
    }
}
