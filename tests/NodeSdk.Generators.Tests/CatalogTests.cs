using static NodeSdk.Generators.Tests.Harness.Samples;

namespace NodeSdk.Generators.Tests;

/// <summary>Tests the name and the contents of the generated catalog class.</summary>
public class CatalogTests
{
    [Theory]
    [InlineData("Acme.Shop", null, null, "Acme.Shop.AcmeShopNodeCatalog")]
    [InlineData("Acme.Shop", "Other.Root", "Nodes", "Other.Root.Nodes")]
    [InlineData("my-nodes", null, "", "my_nodes.MyNodesNodeCatalog")]
    [InlineData("3d.tools", null, null, "_3d.tools._3dToolsNodeCatalog")]
    [InlineData("class.event", null, null, "class.event.ClassEventNodeCatalog")]
    [InlineData("Shop", "", null, "ShopNodeCatalog")]
    public void The_catalog_is_named_after_the_assembly(string assembly, string? rootNamespace, string? catalogName, string expected)
    {
        var properties = new Dictionary<string, string?> { ["RootNamespace"] = rootNamespace, ["NodeCatalogName"] = catalogName };
        Built built = new TestProject("namespace Shop;" + Node("\"shop:a\", \"data\""))
        {
            Name = assembly,
            Properties = properties.Where(p => p.Value is not null).ToDictionary(p => p.Key, p => p.Value!),
        }.BuildClean();
        Assert.Equal((expected, 1), (built.CatalogClass.FullName, built.Catalog.Count));
    }

    [Fact]
    public async Task All_holds_the_nodes_of_every_library_once_even_internal_ones()
    {
        Built inner = new TestProject(Echo("internal record P([Connectable] int X);")) { Name = "Inner" }.BuildClean();
        Built outer = new TestProject("namespace Outer;" + Node("\"outer:a\", \"data\""))
        {
            Name = "Outer",
            Libraries = [inner],
        }.BuildClean();
        Built host = new TestProject { Name = "Host", Libraries = [inner, outer] }.BuildClean();
        Assert.Empty((NodeCatalog)host.CatalogClass.GetProperty("Own")!.GetValue(null)!);
        Assert.Equal(["outer:a", "shop:echo"], host.Catalog.Select(node => node.Id));
        await host.Catalog.AssertEchoes("{'x':1}", "{'x':1}");
    }

    [Fact]
    public void A_library_and_the_test_project_that_sees_its_internals_do_not_clash()
    {
        string shared = "namespace Shop;" + Node("\"shop:a\", \"data\"");
        Built library = new TestProject(
            """[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Shop.Tests")]""" + shared
        ).BuildClean();
        NodeCatalog catalog = new TestProject("namespace Shop.Tests;" + Node("\"shop:fake\", \"data\""))
        {
            Name = "Shop.Tests",
            Libraries = [library],
        }.Load();
        Assert.Equal(["shop:a", "shop:fake"], catalog.Select(node => node.Id));
    }
}
