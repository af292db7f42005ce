using NodeSdk.Hosting.Importing;
using static NodeSdk.Hosting.Tests.Importing.Imports;

namespace NodeSdk.Hosting.Tests.Importing;

public class TypeTableTests
{
    private const string Remark = "{'nodes':[{'id':'a','type':'text','params':{'text':'Hi'}}]}";

    [Fact]
    public void The_built_in_tables_pass_the_checks_of_any_table()
    {
        ForeignFormat[] formats = [new NetPadFormat(), new FlowwFormat(), new FlowDropFormat()];

        Assert.All(formats, format => Assert.Null(Record.Exception(() => Import("{}", $"{{'formatVersion':1,'types':{format.Types}}}"))));
    }

    [Fact]
    public async Task An_entry_replaces_the_built_in_one()
    {
        const string Table = "{'formatVersion':1,'types':{'TEXT':{'type':'core:value','parameters':{'text':'value'}}}}";

        ImportResult result = Import(Remark, Table);

        AssertOutputs("{'v':'Hi'}", await result.RunWith("{'v':'a.value'}"));
    }

    [Fact]
    public void A_built_in_entry_needs_its_type_in_the_catalog() =>
        Import(Remark, catalog: NodeCatalog.Empty).AssertLosses("keeps its type 'text'");

    [Theory]
    [InlineData("[]", "types.json(1,1): error NODE106")]
    [InlineData("{'formatVersion':2,'kinds':{}}", "Upgrade NodeSdk")]
    [InlineData("{'typse':{}}", "Did you mean 'types'?")]
    [InlineData("{'types':{'a':'core:lgo'}}", "types.json(1,15): error NODE103: Unknown node type 'core:lgo'. Did you mean 'core:log'?")]
    [InlineData("{'types':{'a':5}}", "the mapping of 'a'")]
    [InlineData("{'types':{'a':{}}}", "needs the key 'type'")]
    [InlineData("{'types':{'a':'core:log','A':'core:log'}}", "only in letter case")]
    [InlineData("{'types':{'a':{'type':'core:log','version':9}}}", "has no version 9")]
    [InlineData("{'types':{'a':{'type':'core:log','parameters':{'in':'valeu'}}}}", "has no parameter 'valeu'. Did you mean 'value'?")]
    [InlineData("{'types':{'a':{'type':'core:log','outputs':{'out':'text'}}}}", "has no output 'text'")]
    [InlineData("{'types':{'a':{'type':'core:object','parameters':{'in':'a.b'}}}}", "a string with no dot")]
    public void A_bad_table_says_where_and_why(string table, string message)
    {
        GraphException refusal = Assert.Throws<GraphException>(() => Import(Remark, table));

        Assert.Contains(message, Assert.Single(refusal.Diagnostics).ToString());
    }
}
