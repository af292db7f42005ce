using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Tests.Graphs;

namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>Sends the values of one family along every path, asserts that nothing is lost unnoticed, and records what happened.</summary>
internal sealed class Trial(Batch batch, Family family, ICollection<Outcome> outcomes)
{
    private const string UnknownClass = @"The class Unnamed\d+ is not one that \[JsonDerivedType\] names on (Type|IPart)\d+";

    private readonly Type _travel = batch.Built.Assembly.GetType($"{family.Namespace}.Travel")!;
    private readonly Diagnostic[] _diagnostics = batch.DiagnosticsOf(family);
    private string _expected = "";

    private Type PortType => _travel.GetMethod("Create")!.ReturnType;

    private bool IsWarned => _diagnostics.Any(one => one.Id == "NODE034");

    public void CheckDiagnostics()
    {
        // NODE027 and NODE028 advise on mutable and nullable members.
        string[] allowed = ["NODE027", "NODE028", "NODE037", family.IsLossy ? "NODE034" : ""];
        Assert.Empty(
            _diagnostics
                .Where(one => one.Id.StartsWith("NODE", StringComparison.Ordinal) && !allowed.Contains(one.Id))
                .Select(one => $"{one}")
        );
        Record(Outcome.WarnedOfLoss, IsWarned);
        Record(Outcome.HintedAtConverter, _diagnostics.Any(one => one.Id == "NODE037"));
    }

    public async Task SendAsync(int choice)
    {
        _travel.GetField("Choice")!.SetValue(null, choice);
        object? value = Create();
        Sample sample = batch.SampleOf(family, choice);
        _expected = FieldDump.Of(value);
        Mutator.Change(value, PortType);
        Record(Outcome.ChangedByReaders, FieldDump.Of(value) != _expected);

        RunResult written = await Load("""{ "nodes": [{ "id": "m", "type": "shop:make" }], "outputs": { "json": "m.value" } }""")
            .RunAsync();
        bool hasUnnamedEnumValue = Regex.IsMatch(_expected, @"Kind\d+ 4");
        if (sample.Json is null && hasUnnamedEnumValue)
        {
            // If it has an unnamed class too, either may be met first.
            bool hasUnnamedClass = _expected.Contains(" is Unnamed", StringComparison.Ordinal);
            Assert.Matches(hasUnnamedClass ? @"Kind\d+|" + UnknownClass : @"Kind\d+", ErrorOf(written));
            outcomes.Add(Outcome.HadNoJson);
            return;
        }

        // A port refuses an unnamed enum value even in a member that is never written.
        if (Regex.IsMatch(_expected, @"\((ignored|sliced)\).*Kind\d+ 4"))
        {
            return;
        }

        await SendAlongPathsAsync();
        await SendAsTypedInputAsync();
        if (sample.Json is null)
        {
            AssertUnknownClass("an output", written);
            AssertUnknownClass("a pause", await Load(Journey.PauseGraph).RunAsync());
            return;
        }

        Assert.True(written.Status == RunStatus.Completed, $"Writing: {written}");
        CheckJson(sample.Json, written.Outputs["json"]);
        await PauseAsync("a pause", () => Load(Journey.PauseGraph));
        await PauseGeneratedAsync();
        await ConfigureAsync(sample.Json, [FieldDump.Ignored, FieldDump.Sliced]);
        await ConfigureWithOtherDiscriminatorsAsync(sample);
    }

    private static string ErrorOf(RunResult result) => result.Error?.Message ?? $"There was no error: {result}";

    private static void AssertValid(string port, NodeValue schema, NodeValue json)
    {
        var options = new EvaluationOptions { OutputFormat = OutputFormat.List };
        EvaluationResults results = JsonSchema.FromText(schema.ToJsonString()).Evaluate(JsonNode.Parse(json.ToJsonString()), options);
        IEnumerable<string> errors = results.Details.SelectMany(one =>
            one.Errors?.Values.Select(error => $"{one.InstanceLocation}: {error}") ?? []
        );
        Assert.True(results.IsValid, $"The schema of the {port} refuses {json}\n{string.Join('\n', errors)}\n{schema}");
    }

    private static void AssertSame(string path, string expected, string seen) =>
        Assert.True(
            expected == seen,
            $"By {path}, this was lost:\n{string.Join('\n', expected.Split('\n').Except(seen.Split('\n')))}\n"
                + $"and this came:\n{string.Join('\n', seen.Split('\n').Except(expected.Split('\n')))}"
        );

    private async Task SendAlongPathsAsync()
    {
        var graph = new GeneratedGraph(batch.Built, $"Paths{family.Seed}Graph");
        (string, NodeValue)[] results =
        [
            ("loaded", await graph.RunLoadedAsync(NodeValue.CreateObject())),
            ("generated", await graph.RunAsync(default)),
        ];
        foreach ((string kind, NodeValue result) in results)
        {
            Assert.True(result["error"].IsNull, $"The {kind} graph failed: {result["error"]}");
            foreach (string path in Journey.Paths)
            {
                AssertSame($"{path} in the {kind} graph", _expected, result["outputs"][path].GetString());
            }
        }

        outcomes.Add(Outcome.ArrivedOnEveryPath);
    }

    private async Task SendAsTypedInputAsync()
    {
        NodeValue result = await new GeneratedGraph(batch.Built, $"Input{family.Seed}Graph").RunTypedAsync(Create());
        Assert.True(result["error"].IsNull, $"The graph with a typed input failed: {result["error"]}");
        AssertSame("a typed input", _expected, result["outputs"]["first"].GetString());
        AssertSame("a typed input's second edge", _expected, result["outputs"]["second"].GetString());
        outcomes.Add(Outcome.ArrivedAsTypedInput);
    }

    private void CheckJson(string expected, NodeValue json)
    {
        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(expected), JsonNode.Parse(json.ToJsonString())),
            $"The oracle has\n{expected}\nand not\n{json}"
        );
        NodeValue box = NodeValue.CreateObject(("rank", 1), ("value", json));
        NodeValue outputs = NodeValue.CreateObject(
            ("value", json),
            ("items", NodeValue.CreateArray(json)),
            ("boxes", NodeValue.CreateArray(box))
        );
        AssertValid("output", batch.Built.Catalog.Find(Batch.For(family, "shop:make"))!.OutputSchema, outputs);
        AssertValid(
            "parameter",
            batch.Built.Catalog.Find(Batch.For(family, "shop:take"))!.ParameterSchema,
            NodeValue.CreateObject(("value", json))
        );
        outcomes.Add(Outcome.MatchedOracle);
    }

    /// <summary>Pauses one instance of a graph, and resumes another from the text of the snapshot.</summary>
    private async Task PauseAsync(string path, Func<CompiledGraph> create)
    {
        RunResult paused = await create().RunAsync();
        Assert.True(paused.Status == RunStatus.Paused, $"Before {path}: {paused}");
        RunSnapshot snapshot = RunSnapshot.Parse(paused.Snapshot!.ToJsonString()).WithAnswer(true);
        RunResult result = await create().ResumeAsync(snapshot);
        if (result.Error is { } error)
        {
            AssertRefused(path, error.Message, Outcome.RefusedAfterPause);
            return;
        }

        string seen = result.Outputs.GetString("seen");
        AssertRebuilt(path, seen, [FieldDump.Ignored, FieldDump.Sliced], Outcome.Resumed);
        Record(Outcome.LostIgnoredMember, FieldDump.Without(seen, [FieldDump.Sliced]) != FieldDump.Without(_expected, [FieldDump.Sliced]));
    }

    /// <summary>The code of a generated class only reports a pause. A snapshot comes from its <c>CompiledGraph</c>.</summary>
    private async Task PauseGeneratedAsync()
    {
        string name = $"Pause{family.Seed}Graph";
        NodeValue result = await new GeneratedGraph(batch.Built, name).RunAsync(default);
        Assert.True(result["status"] == nameof(RunStatus.Paused), $"The generated graph did not pause: {result}");

        Type type = batch.Built.Assembly.GetType($"Shop.{name}")!;
        PropertyInfo loaded = type.GetProperty(nameof(CompiledGraph))!;
        await PauseAsync("a pause of a generated class", () => (CompiledGraph)loaded.GetValue(Activator.CreateInstance(type))!);
    }

    private async Task ConfigureWithOtherDiscriminatorsAsync(Sample sample)
    {
        if (sample.Tolerated is not null)
        {
            bool wasRead = await ConfigureAsync(sample.Tolerated, [FieldDump.Ignored, FieldDump.Sliced, FieldDump.Derived]);
            Record(Outcome.IgnoredDiscriminator, wasRead);
        }

        // The discriminator might be within a member that is written and never read.
        if (sample.Unrecognized is not null && !_expected.Contains(FieldDump.Ignored, StringComparison.Ordinal))
        {
            Reading reading = await ReadLoadedAsync(sample.Unrecognized);
            Assert.True(reading.Error is not null, $"An unrecognized discriminator was accepted: {sample.Unrecognized}");
            outcomes.Add(Outcome.RefusedDiscriminator);
        }
    }

    /// <summary>Gives JSON as config to a loaded and a generated graph, and returns whether they accepted it.</summary>
    private async Task<bool> ConfigureAsync(string json, string[] mayBeLost)
    {
        string[] lost = IsWarned ? [.. mayBeLost, FieldDump.Comparer, FieldDump.Hidden] : [.. mayBeLost, FieldDump.Comparer];
        Reading loaded = await ReadLoadedAsync(json);
        Reading generated = await ReadGeneratedAsync(json);
        Assert.True(loaded.Error is null == generated.Error is null, $"The loaded graph has {loaded}\nand the generated one {generated}");
        if (loaded.Error is not null)
        {
            AssertRefused("config", loaded.Error, Outcome.RefusedAsConfig);
            AssertRefused("generated config", generated.Error!, Outcome.RefusedAsGeneratedConfig);
            return false;
        }

        AssertRebuilt("config", loaded.Seen!, lost, Outcome.Configured);
        AssertRebuilt("generated config", generated.Seen!, lost, Outcome.ConfiguredInGeneratedGraph);
        Record(Outcome.FellBack, _expected.Contains(FieldDump.Sliced, StringComparison.Ordinal));
        return true;
    }

    private async Task<Reading> ReadLoadedAsync(string json)
    {
        try
        {
            RunResult result = await Load(Sample.GraphOf(json)).RunAsync();
            return result.Error is { } error ? new(Error: error.Message) : new(Seen: result.Outputs.GetString("seen"));
        }
        catch (GraphException e)
        {
            return new(Error: e.Message);
        }
    }

    private async Task<Reading> ReadGeneratedAsync(string json)
    {
        try
        {
            var graph = new GeneratedGraph(batch.Built, batch.ConfigClassOf(family, json));
            NodeValue result = await graph.RunAsync(default);
            if (!result["error"].IsNull)
            {
                return new(Error: result["error"]["message"].GetString());
            }

            // The class keeps its config for all runs, and the first run has changed what it got.
            string seen = result["outputs"]["seen"].GetString();
            AssertSame("a second run with generated config", seen, (await graph.RunAsync(default))["outputs"]["seen"].GetString());
            return new(Seen: seen);
        }
        catch (GraphException e)
        {
            return new(Error: e.Message);
        }
    }

    private void AssertRebuilt(string path, string seen, string[] lost, Outcome outcome)
    {
        AssertSame(path, FieldDump.Without(_expected, lost), FieldDump.Without(seen, lost));
        outcomes.Add(outcome);
    }

    /// <summary>Asserts that the build warned of an error, and that the error names the member and its type, or the subclass.</summary>
    private void AssertRefused(string path, string error, Outcome outcome)
    {
        Assert.True(IsWarned, $"By {path}, with no warning: {error}");
        Assert.True(
            Regex.IsMatch(error, @"'(Member|_hidden)\d+' of (Type|Unnamed)\d+|It was an? Unnamed\d+"),
            $"By {path}, unclear: {error}"
        );
        outcomes.Add(outcome);
    }

    private void AssertUnknownClass(string path, RunResult result)
    {
        Assert.True(IsWarned, $"By {path}, with no warning: {ErrorOf(result)}");
        Assert.True(Regex.IsMatch(ErrorOf(result), UnknownClass), $"By {path}, unclear: {ErrorOf(result)}");
        outcomes.Add(Outcome.RefusedUnknownClass);
    }

    private void Record(Outcome outcome, bool hasOccurred)
    {
        if (hasOccurred)
        {
            outcomes.Add(outcome);
        }
    }

    private object? Create() => _travel.GetMethod("Create")!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);

    private CompiledGraph Load(string graph) => Graph.Parse(Batch.For(family, graph)).Compile(batch.Built.Catalog);

    /// <summary>What a node saw of its config, or else the error.</summary>
    private sealed record Reading(string? Seen = null, string? Error = null);
}
