using static NodeSdk.Generators.Tests.Harness.Samples;

namespace NodeSdk.Generators.Tests;

/// <summary>Tests the diagnostics about the arguments of <c>[NodeProcessor]</c>, and about clashes between nodes.</summary>
public class AttributeRuleTests
{
    [Theory]
    [InlineData("""  "shop:a", "data", "one", "two"  """)]
    [InlineData(
        """
            Id = "shop:a-1", Category = NodeCategory.VectorStore, Tags = ["one"], Version = "2.1.0-beta.1+7", Color = "#AbC",
            DocsUrl = "https://example.com"
            """
    )]
    [InlineData("""  "shop:a", {|NODE002:"procesing"|}  """)]
    [InlineData("""  category: {|NODE002:"Data"|}, id: "shop:a"  """)]
    [InlineData("""  Id = "shop:a", Category = {|NODE002:"billing"|}  """)]
    [InlineData("""  {|NODE003:"discount"|}, "data"  """)]
    [InlineData("""  Id = {|NODE003:"Shop:Discount"|}, Category = "data"  """)]
    [InlineData("""  {|NODE003:"a:b:c"|}, "data"  """)]
    [InlineData("""  {|NODE003:"a:b\n"|}, "data"  """)]
    [InlineData("""  {|NODE004:""|}, "data"  """)]
    [InlineData("""  "shop:a", {|NODE004:null!|}  """)]
    [InlineData("""  "shop:a", "data", Version = {|NODE013:"1.0"|}  """)]
    [InlineData("""  "shop:a", "data", Color = {|NODE014:"red"|}  """)]
    [InlineData("""  "shop:a", "data", "one", {|NODE015:"a,b"|}, {|NODE015:"ONE"|}  """)]
    [InlineData("""  "shop:a", "data", Tags = ["one", {|NODE015:" "|}]  """)]
    [InlineData("""  {|NODE016:"core:if"|}, "data"  """)]
    [InlineData("""  "shop:a", "data", Aliases = new[] { "shop:b", {|NODE003:"c"|}, {|NODE017:"shop:a"|} }  """)]
    [InlineData("""  "shop:a", "data", DocsUrl = {|NODE018:"javascript:alert(1)"|}  """)]
    [InlineData("""  "shop:a", "data", Shape = {|NODE018:"circle"|}, SupportedShapes = ["box"]  """)]
    public Task A_diagnostic_stands_on_the_offending_argument(string arguments) => AnalyzerCheck.Of("namespace Shop;\n" + Node(arguments));

    [Theory]
    [InlineData("NodeProcessor")]
    [InlineData("NodeProcessor(\"shop:a\")")]
    [InlineData("NodeProcessor(Category = \"data\")")]
    public Task A_missing_id_or_category_is_reported_on_the_attribute(string attribute) =>
        AnalyzerCheck.Of($"namespace Shop; [{{|NODE004:{attribute}|}}] public class Node {Body}");

    [Fact]
    public Task A_node_in_the_global_namespace_gets_a_warning_and_is_still_generated() =>
        AnalyzerCheck.Of(Node("\"shop:a\", \"data\"", "{|NODE005:Node|}"));

    [Fact]
    public Task An_id_may_repeat_only_in_another_major_version() =>
        AnalyzerCheck.Of(
            "namespace Shop;\n"
                + Node("\"shop:a\", \"data\"", "One")
                + Node("\"shop:a\", \"data\", Version = \"2.0.0\"", "Two")
                + Node("{|NODE001:\"shop:a\"|}, \"data\", Version = \"2.5.0\"", "Three")
                + Node("\"shop:b\", \"data\", Aliases = [{|NODE017:\"shop:a\"|}]", "Four")
        );

    [Fact]
    public void Messages_name_both_owners_and_the_nearest_category()
    {
        string first = "[assembly: DefineNodeCategory(\"billing\")] namespace Lib;" + Node("\"shop:a\", \"billing\"", "First");
        Built library = new TestProject(first) { Name = "Acme.Lib" }.BuildClean();
        Built host = new TestProject("namespace Shop;" + Node("\"shop:a\", \"biling\"", "Second")) { Libraries = [library] }.Build();
        Assert.Equal(
            [
                "Both 'Lib.First' in Acme.Lib and 'Shop.Second' have the node id 'shop:a' in major version 1. "
                    + "Change one id, or raise one major version.",
                "There is no category 'biling'. Did you mean 'billing'? [assembly: DefineNodeCategory] adds one.",
            ],
            host.Diagnostics.OrderBy(d => d.Id).Select(d => d.GetMessage(null))
        );
    }

    [Fact]
    public void A_clash_between_two_references_fails_the_host_that_has_both()
    {
        Built Library(string name) => new TestProject($"namespace {name};" + Node("\"shop:a\", \"data\"")) { Name = name }.BuildClean();
        Built host = new TestProject { Libraries = [Library("Left"), Library("Right")] }.Build();
        Assert.Contains("NODE001: Both 'Left.Node' in Left and 'Right.Node' in Right", Assert.Single(host.Diagnostics).ToString());
        Assert.Contains(
            "Both Left.Node in Left and Right.Node in Right",
            Assert.ThrowsAny<Exception>(() => host.Catalog).InnerException!.Message
        );
    }

    [Fact]
    public Task A_category_definition_is_checked() =>
        AnalyzerCheck.Of("""[assembly: DefineNodeCategory({|NODE018:"My Things"|}, Color = {|NODE014:"blue"|})]""");
}
