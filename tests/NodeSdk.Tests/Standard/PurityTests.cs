using NodeSdk.Nodes;

namespace NodeSdk.Tests.Standard;

public class PurityTests
{
    [Fact]
    public void Only_the_nodes_that_compute_from_their_parameters_are_pure()
    {
        string[] expected =
        [
            "core:aggregate",
            "core:compare",
            "core:date-difference",
            "core:expression",
            "core:extract",
            "core:filter",
            "core:if",
            "core:join",
            "core:merge",
            "core:object",
            "core:parse-csv",
            "core:parse-json",
            "core:select-html",
            "core:sort",
            "core:split",
            "core:switch",
            "core:template",
            "core:text",
            "core:validate",
            "core:value",
            "core:write-csv",
            "core:write-json",
        ];

        Assert.Equal(
            expected,
            NodeSdkNodesNodeCatalog.Own.Where(node => node.IsPure).Select(node => node.Id).Order(StringComparer.Ordinal)
        );
    }
}
