using static NodeSdk.Generators.Tests.Harness.Samples;

namespace NodeSdk.Generators.Tests;

/// <summary>Tests the diagnostics about ports, their types and their constraints.</summary>
public class PortRuleTests
{
    [Theory]
    [InlineData("object {|NODE020:X|}")]
    [InlineData("System.IO.Stream {|NODE020:X|}")]
    [InlineData("Version {|NODE020:X|}")]
    [InlineData("Func<int> {|NODE020:X|}")]
    [InlineData("(int, int) {|NODE020:X|}")]
    [InlineData("int[,] {|NODE020:X|}")]
    [InlineData("IReadOnlyDictionary<byte[], int> {|NODE020:X|}")]
    [InlineData("IReadOnlyList<Optional<int>> {|NODE020:X|}")]
    [InlineData("Branch {|NODE020:X|}")]
    [InlineData("Shape {|NODE020:X|}", "public abstract record Shape;")]
    [InlineData("Odd {|NODE034:X|}", "public class Odd(int seed) { public int Twice => seed * 2; }")]
    [InlineData("Endless<int> X", "public record Endless<T>(Endless<IReadOnlyList<T>>? {|NODE020:Next|});")]
    [InlineData("int Count, [Connectable, Port(\"COUNT\")] int {|NODE021:Other|}")]
    [InlineData("Twice X", "public enum Twice { Up, {|NODE021:UP|} }")]
    [InlineData("int {|NODE022:Error|}")]
    [InlineData("int X, int {|NODE023:Y|}")]
    [InlineData("int X, int {|NODE033:Y|} = 1")]
    [InlineData("[Range(1, 5)] int {|NODE025:X|} = 0")]
    [InlineData("[MinLength(2)] string {|NODE025:X|} = \"a\"")]
    [InlineData("[DefaultValue(\"tomorrow\")] DateOnly {|NODE025:X|}")]
    [InlineData("[DefaultValue(1.5)] int {|NODE025:X|}")]
    [InlineData("[{|NODE026:Range(1, 5)|}] string X")]
    [InlineData("[{|NODE026:MaxLength(5)|}] int X")]
    [InlineData("[{|NODE026:EmailAddress|}] Uri X")]
    [InlineData("[{|NODE026:AllowedValues(\"a\")|}] int X")]
    [InlineData("[{|NODE026:Range(typeof(decimal), \"0,5\", \"9\")|}] decimal X")]
    [InlineData("[property: {|NODE026:Js.MinItems(1)|}] string X")]
    [InlineData("List<int> {|NODE027:X|}")]
    [InlineData("IReadOnlyList<Box> {|NODE027:X|}", "public class Box { public int Size { get; set; } }")]
    [InlineData("[{|NODE029:Range(5, 1)|}] int X")]
    [InlineData("[{|NODE029:Range(300, 400)|}] byte X")]
    [InlineData("[MinLength(5), {|NODE029:MaxLength(1)|}] string X")]
    [InlineData("[RegularExpression({|NODE030:\"(a\"|})] string X")]
    [InlineData("[RegularExpression({|NODE030:\"a)(b\"|})] string X")]
    [InlineData("[RegularExpression({|NODE030:\"(?>a)\"|})] string X")]
    [InlineData("[{|NODE031:CreditCard|}] string X")]
    [InlineData("[{|NODE031:Even|}] int X", "public class EvenAttribute : ValidationAttribute;")]
    [InlineData("[property: {|NODE031:Js.Minimum(1, ConditionGroup = \"a\")|}] int X")]
    [InlineData("[Port({|NODE032:\"a.b\"|})] int X")]
    [InlineData("[Port(Color = {|NODE014:\"red\"|})] int X")]
    public Task A_bad_port_gets_its_diagnostic_and_no_other(string parameters, string types = "") =>
        AnalyzerCheck.Of(Echo($"public record P([Connectable] {parameters});\n{types}"));

    [Fact]
    public Task A_port_with_no_setter_cannot_be_set() =>
        AnalyzerCheck.Of(Echo("public record P { [Connectable] public int {|NODE023:X|} => 1; }"));

    [Fact]
    public Task Ports_must_be_held_by_a_record() =>
        AnalyzerCheck.Of(
            """
            namespace Shop;
            [NodeProcessor("shop:a", "data")]
            class {|NODE020:A|} : INode<int, None> { public NodeResult<None> Process(int p, NodeContext context) => None.Value; }
            """
        );

    [Fact]
    public async Task A_record_from_another_assembly_works_and_an_unknowable_default_is_reported()
    {
        const string Records = """
            namespace Lib;
            public record Address([MinLength(2)] string City, int Floor = 3)
            {
                public string? Note { get; init; } = "none";
                [DefaultValue("FI")] public string Country { get; init; } = "FI";
            }
            public record Parcel { public int Weight { get; init; } = 1; }
            """;
        Built library = new TestProject(Records) { Name = "Lib" }.BuildClean();
        TestProject Using(string type) => new(Echo($"public record P([Connectable] Lib.{type} X);")) { Libraries = [library] };

        await Using("Address").Load().AssertEchoes("{'x':{'city':'Oulu'}}", "{'x':{'city':'Oulu','floor':3,'note':'none','country':'FI'}}");
        Assert.Equal(RunStatus.Failed, (await Using("Address").Load().RunAsync(Value("{'x':{'city':'O'}}"))).Status);
        Assert.Contains(
            "NODE028: 'X' has the type 'Parcel', in which 'Parcel.Weight' counts as required",
            Using("Parcel").SingleDiagnostic().ToString()
        );
    }
}
