using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using NodeSdk.AspNetCore;
using NodeSdk.Nodes;

namespace NodeSdk.Generators.Tests;

/// <summary>Checks the pages in docs/diagnostics. Each shows a mistake, and then says how to correct it under the heading "Fix".</summary>
public partial class DiagnosticPageTests
{
    private static readonly string[] CSharpCodes =
    [
        .. Toolchain.Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics).Select(rule => rule.Id).Distinct(),
    ];

    /// <summary>The runtime's internal enum is the only full list of these codes.</summary>
    private static readonly string[] GraphCodes =
    [
        .. Enum.GetValuesAsUnderlyingType(typeof(Graph).Assembly.GetType("NodeSdk.Checking.ProblemKind", throwOnError: true)!)
            .Cast<int>()
            .Select(number => $"NODE{number}"),
    ];

    public static TheoryData<string> AllCodes => [.. CSharpCodes, .. GraphCodes];

    public static TheoryData<string> CSharpCodesWithExamples => [.. CSharpCodes.Where(code => PageOf(code).Blocks("csharp").Any())];

    public static TheoryData<string> AllGraphCodes => [.. GraphCodes];

    [Fact]
    public void There_is_a_page_for_each_code_and_for_no_other()
    {
        IEnumerable<string?> pages = Markdown.PagesIn("docs/diagnostics").Select(Path.GetFileNameWithoutExtension);

        Assert.Equal([.. CSharpCodes.Concat(GraphCodes).Order(StringComparer.Ordinal), "README"], pages);
    }

    [Theory]
    [MemberData(nameof(AllCodes))]
    public void The_index_lists_a_page_with_its_severity_and_title(string code)
    {
        Match head = Regex.Match(PageOf(code).Text, $@"\A# {code}: (?<title>.+)\n\n(?<severity>Error|Warning|Info)\. ");

        Assert.True(head.Success, $"{code}.md must start with its code and title, and then its severity.");
        Assert.Contains($"| [{code}]({code}.md) | {head.Groups["severity"]} | {head.Groups["title"]} |", PageOf("README").Text);
    }

    [Fact]
    public void The_page_of_a_rule_states_its_severity() =>
        Assert.All(Toolchain.Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics), rule =>
            Assert.Contains($"\n\n{rule.DefaultSeverity}. ", PageOf(rule.Id).Text)
        );

    [Theory]
    [MemberData(nameof(CSharpCodesWithExamples))]
    public void The_example_of_a_rule_breaks_that_rule_and_no_other(string code)
    {
        foreach (string source in PageOf(code).Blocks("csharp"))
        {
            Built built = new TestProject(source) { HasHost = true }.Build();

            Assert.Equal([code], built.Diagnostics.Concat(built.Hints).Select(d => d.Id).Distinct());
        }
    }

    [Theory]
    [MemberData(nameof(AllGraphCodes))]
    public async Task The_wrong_graph_gives_its_code_alone_and_the_fixed_graph_gives_none(string code)
    {
        string[] sections = PageOf(code).Text.Split("\n## Fix\n");
        Assert.Equal(2, sections.Length);
        var wrong = new Markdown(sections[0]);
        var fix = new Markdown(sections[1]);

        // A fix shows only what it changes.
        string wrongGraph = Assert.Single(wrong.Blocks("json"));
        string fixedGraph = fix.Blocks("json").SingleOrDefault(wrongGraph);
        NodeCatalog wrongCatalog = BuildCatalog(wrong) ?? NodeSdkNodesNodeCatalog.All;
        NodeCatalog fixedCatalog = BuildCatalog(fix) ?? wrongCatalog;

        Assert.Equal([code], await FindCodesAsync(code, wrongGraph, wrongCatalog, LimitsOf(wrong)));
        Assert.Empty(await FindCodesAsync(code, fixedGraph, fixedCatalog, LimitsOf(fix)));
    }

    private static Markdown PageOf(string code) => Markdown.Read($"docs/diagnostics/{code}.md");

    /// <summary>Builds the C# of a section, or returns null if it has none.</summary>
    private static NodeCatalog? BuildCatalog(Markdown section)
    {
        string[] sources = [.. section.Blocks("csharp")];
        if (sources.Length == 0)
        {
            return null;
        }

        return new TestProject(sources) { HasHost = true }
            .Build()
            .Clean()
            .Catalog;
    }

    /// <summary>Reads the limit that a command in the section sets.</summary>
    private static GraphLimits LimitsOf(Markdown section)
    {
        Match option = MaxNodesOption().Match(section.Text);
        if (!option.Success)
        {
            return GraphLimits.Default;
        }

        return new GraphLimits { MaxNodes = int.Parse(option.Groups["count"].Value, CultureInfo.InvariantCulture) };
    }

    private static async Task<IEnumerable<string>> FindCodesAsync(string pageCode, string graph, NodeCatalog catalog, GraphLimits limits)
    {
        using var folder = new TempFolder();
        if (pageCode == "NODE123")
        {
            return await ValidateInHostAsync(graph, catalog, folder.Root);
        }

        // The page of NODE100 is about a file that was saved in the wrong encoding.
        Encoding encoding = pageCode == "NODE100" ? Encoding.Latin1 : Encoding.UTF8;
        string path = folder.Write("example.graph.json", encoding.GetBytes(graph));
        try
        {
            return Graph.Load(path, limits).Compile(catalog, new GraphOptions { Limits = limits }).Warnings.Select(d => d.Code);
        }
        catch (GraphException e)
        {
            return e.Diagnostics.Select(d => d.Code);
        }
    }

    private static async Task<IEnumerable<string>> ValidateInHostAsync(string graph, NodeCatalog catalog, string dataFolder)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.Services.AddAuthorizationBuilder().AddPolicy(NodeSdkPolicies.Administer, policy => policy.RequireAssertion(_ => true));
        builder.Services.AddNodeSdk(options =>
        {
            options.Catalog = catalog;
            options.DataFolder = dataFolder;
        });
        await using WebApplication app = builder.Build();
        app.Urls.Add("http://127.0.0.1:0");
        app.MapNodeSdk();
        await app.StartAsync();

        using var client = new HttpClient { BaseAddress = new Uri(app.Urls.Single()) };
        using var request = new StringContent(graph, Encoding.UTF8, "application/json");
        using HttpResponseMessage response = await client.PostAsync("/api/workflows/validate", request);
        NodeValue answer = NodeValue.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
        await app.StopAsync();
        return answer["diagnostics"].GetArray().Select(diagnostic => diagnostic["code"].GetString());
    }

    [GeneratedRegex(@"--limit MaxNodes=(?<count>\d+)")]
    private static partial Regex MaxNodesOption();
}
