using System.Globalization;

namespace NodeSdk.Generators.Tests.Graphs;

/// <summary>
/// Writes a random graph of the nodes in <see cref="DifferentialTests"/>. Each step is a node and a log of its result. A step waits
/// for the log before it, so that of two failures the first is always the one reported.
/// </summary>
internal sealed class RandomGraph
{
    private static readonly string[] Types = ["own:mix", "own:mix", "own:later", "open:mix", "open:later", "hidden:mix", "hidden:later"];
    private static readonly string[] DataPorts = ["value", "value", "maybe", "even", "odd", "half"];
    private static readonly string[] Ports = [.. DataPorts, "", "error"];
    private static readonly string[] Behaviours = ["fail", "failOnce", "throw", "nothing", "notFinite"];
    private static readonly string[] Policies =
    [
        "",
        "'join':'any',",
        "'retry':{'maxAttempts':2,'delayMs':0},",
        "'timeoutMs':600000,'retry':{'delayMs':0},",
    ];

    private readonly Random _random;
    private readonly List<string> _nodes = [];
    private readonly List<string> _edges = [];
    private readonly List<string> _outputs = [];

    private RandomGraph(Random random) => _random = random;

    public static string Create(Random random) => new RandomGraph(random).Write(depth: 0);

    /// <summary>Writes a random graph in which one character has been replaced.</summary>
    public static string CreateDamaged(Random random)
    {
        var writer = new RandomGraph(random);
        string text = writer.Write(depth: 0);
        int at = random.Next(text.Length);
        return text.Remove(at, 1).Insert(at, writer.Pick("q", "é", "1", "\"", "\r\n", "😀"));
    }

    private static string Template(string expression) => "{{ " + expression + " }}";

    private string Write(int depth)
    {
        int steps = _random.Next(1, depth == 0 ? 11 : 4);
        for (int step = 0; step < steps; step++)
        {
            string previous = step == 0 ? "start" : $"log{step - 1}";
            AddNode(step);
            AddLog(step, previous);
            AddEdges(step, previous);
            _outputs.Add($"'o{step}':'n{step}.{Pick(DataPorts)}','log{step}':'log{step}.value'");
        }

        if (depth < 2 && _random.Next(4) == 0)
        {
            AddLoop($"log{steps - 1}", new RandomGraph(_random).Write(depth + 1));
        }

        string graph = $$"""
            { 'inputs': { 'x': { 'type': 'integer', 'minimum': 0 }, 'y': { 'type': 'integer', 'optional': true, 'multipleOf': 3 } },
              'nodes': [ {'id':'start','type':'core:value','config':{'value':1} }, {{string.Join(",\n", _nodes)}} ],
              'edges': [ {{string.Join(",\n", _edges.Distinct())}} ], 'outputs': { {{string.Join(", ", _outputs)}} } }
            """;
        return graph.Replace('\'', '"');
    }

    private void AddNode(int step)
    {
        string behaviour = _random.Next(5) == 0 ? Pick(Behaviours) : "pass";
        string a =
            _random.Next(6) > 0
                ? _random.Next(900).ToString(CultureInfo.InvariantCulture)
                : Pick("'{{ inputs.x }}'", "'{{ inputs.y }}'", "'{{ vars.a ?? 4 }}'");
        string policy = Pick(Policies);
        string type = Pick(Types);
        string more = Pick("", ",'b':4", ",'c':null", ",'c':1.50");
        _nodes.Add(
            $$$"""{'id':'n{{{step}}}','type':'{{{type}}}',{{{policy}}}'config':{'behaviour':'{{{behaviour}}}','a':{{{a + more}}}}}"""
        );
    }

    private void AddLog(int step, string previous)
    {
        string watched = _random.Next(4) > 0 ? "error.message" : "value";
        string after = Template($"nodes.{previous}.value ?? 0");
        string text = $"n{step} gave " + Template($"nodes.n{step}.maybe ?? null");
        string item = Template($"nodes.n{step}.{watched} ?? 0");
        string config = $"'after':'{after}','text':'{text}','list':['{item}']";
        _nodes.Add($$$"""{'id':'log{{{step}}}','type':'core:object','config':{{{{config}}}}}""");
    }

    private void AddEdges(int step, string previous)
    {
        _edges.Add($$"""{'from':'{{previous}}','to':'n{{step}}'}""");
        HashSet<string> sources = [];
        int count = _random.Next(4);
        for (int i = 0; i < count; i++)
        {
            string from = PickSource(step);
            if (sources.Add(from))
            {
                bool bringsValue = from.Contains('.') && !from.EndsWith("error", StringComparison.Ordinal);
                string port = bringsValue ? Pick(".a", ".a", ".b", ".c") : "";
                _edges.Add($$"""{'from':'{{from}}','to':'n{{step}}{{port}}'}""");
            }
        }
    }

    private void AddLoop(string previous, string body)
    {
        string x = Template($"nodes.{previous}.value.none ?? 6");
        _nodes.Add($$$"""{'id':'loop','type':'core:for-each','config':{'items':[1,2],'x':'{{{x}}}','body':{{{body}}}}}""");
        _outputs.Add("'loop':'loop.results'");
    }

    private string PickSource(int step)
    {
        int earlier = _random.Next(-1, step);
        return earlier < 0 ? Pick("inputs.x", "inputs.x", "inputs.y") : $"n{earlier}.{Pick(Ports)}".TrimEnd('.');
    }

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];
}
