namespace NodeSdk.Tests.Graphs;

public class CatalogTests
{
    [Fact]
    public void A_descriptor_shows_the_attribute_the_comments_and_the_ports()
    {
        NodeDescriptor node = TestNodes.Own.Find("shop:discount")!;
        Assert.Equal(
            ("1.0.0", "processing", "Discount", "Takes a percentage off a price."),
            (node.Version, node.Category, node.Label, node.Description)
        );
        Assert.Equal(
            [("price", true, true, false), ("percent", false, true, true)],
            node.Parameters.Select(port => (port.Name, port.IsRequired, port.IsConnectable, port.IsConfigurable))
        );
        NodeValue percent = Value(
            "{'type':'integer','minimum':0,'maximum':100,'default':10,'description':'How much to take off.',"
                + "'x-connectable':true,'x-configurable':true}"
        );
        Assert.Equal(percent, node.ParameterSchema["properties"]["percent"]);
    }

    [Fact]
    public void A_catalog_is_searched_by_id_alias_category_and_tag()
    {
        Assert.Same(TestNodes.Own.Find("shop:discount"), TestNodes.All.Find("SHOP:REBATE"));
        Assert.Null(TestNodes.Own.Find("shop:discount", majorVersion: 2));
        Assert.Equal(["shop:discount"], TestNodes.Own.InCategory(NodeCategory.Processing).WithTag("Price").Select(node => node.Id));
    }

    [Fact]
    public void Combining_counts_a_shared_type_once() =>
        Assert.Equal(TestNodes.Own, NodeCatalog.Combine(TestNodes.Own.WithTag("price"), TestNodes.Own, NodeCatalog.Empty));
}
