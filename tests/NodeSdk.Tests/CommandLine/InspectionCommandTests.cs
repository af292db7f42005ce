namespace NodeSdk.Tests.CommandLine;

public class InspectionCommandTests : CommandLineTest
{
    [Fact]
    public async Task Validate_prints_the_problems_of_every_file()
    {
        Folder.Write("good.json", "{}");
        Folder.Write("bad.json", "{ \"nodez\": [] }");
        Assert.Equal(new Outcome(0, "", "1 graph checked, 1 valid.\n"), await Invoke("validate ~good.json"));
        Assert.Equal(
            new Outcome(
                2,
                "none.json(1,1): error NODE100: The file does not exist.\n"
                    + "bad.json(1,3): error NODE102: Unknown key 'nodez' in a graph. Did you mean 'nodes'?\n",
                "3 graphs checked, 1 valid.\n"
            ),
            await Invoke("validate ~none.json ~bad.json ~good.json")
        );
    }

    [Fact]
    public async Task Catalog_prints_a_table_or_json()
    {
        Assert.Matches(@"\nshop:discount +1\.0\.0 +processing +Takes a percentage off a price\.\n", (await Invoke("catalog")).Out);
        NodeValue node = NodeValue.Parse((await Invoke("catalog --json")).Out)["nodes"].GetArray().Single(n => n["id"] == "shop:discount");
        Assert.Equal(
            Value("['1.0.0','processing',['price'],['price']]"),
            NodeValue.CreateArray(node["version"], node["category"], node["tags"], node["outputSchema"]["required"])
        );
        Assert.False(node["parameterSchema"]["properties"]["price"]["x-configurable"].GetBool());
    }
}
