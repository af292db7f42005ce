using Microsoft.Data.Sqlite;
using NodeSdk.Testing;

namespace NodeSdk.Tests.Standard;

public sealed class SqlTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly NodeTester _tester;

    public SqlTests() =>
        _tester = new NodeTester(TestNodes.All).With(
            SqliteFactory.Instance.CreateDataSource($"Data Source={_folder["shop.db"]};Pooling=false")
        );

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Values_are_bound_and_stay_data()
    {
        (await Sql("CREATE TABLE t (name TEXT, n INTEGER)")).AssertCompleted();
        TestRun inserted = await Sql(
            "INSERT INTO t VALUES (@name, @n), (NULL, 2)",
            ("name", "x'); DROP TABLE t; --"),
            ("n", 9007199254740993)
        );
        inserted.AssertOutput("affected", 2);

        TestRun selected = await Sql("SELECT * FROM t");
        selected.AssertOutput(
            "rows",
            NodeValue.Parse("""[{ "name": "x'); DROP TABLE t; --", "n": 9007199254740993 }, { "name": null, "n": 2 }]""")
        );
    }

    [Fact]
    public async Task Faults_are_named()
    {
        (await Sql("SELECT * FROM nowhere")).AssertError(NodeErrorCode.OPERATION_FAILED, "nowhere");
        (await Sql("SELECT 1 UNION SELECT 2", ("maxRows", 1))).AssertError(NodeErrorCode.VALIDATION_ERROR, "maxRows");
        (await Sql("SELECT 1", ("dataSource", "other"))).AssertError(NodeErrorCode.INVALID_CONFIG, "'other'");
        (await Sql("SELECT @forgotten")).AssertError(NodeErrorCode.INVALID_CONFIG, "each @name");
    }

    [Theory]
    [InlineData("SELECT {{ inputs.s }}", "", "NODE119")]
    [InlineData("SELECT 1", "inputs.s>q.statement", "NODE108")]
    public void The_statement_cannot_come_from_data(string statement, string edge, string code)
    {
        string text = GraphText($"{{'id':'q','type':'core:sql','config':{{'statement':'{statement}'}}}}", edge, "", "'s':{}");
        Assert.Equal(code, Assert.Single(Diagnose(text)).Code);
    }

    private Task<TestRun> Sql(string statement, params (string, NodeValue)[] values) =>
        _tester.RunAsync("core:sql", NodeValue.CreateObject([("statement", statement), .. values]).ToJsonString());
}
