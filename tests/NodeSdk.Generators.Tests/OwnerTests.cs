namespace NodeSdk.Generators.Tests;

/// <summary>Tests the diagnostics about model owners.</summary>
public class OwnerTests
{
    private const string Body = " : IModelOwner { public ModelRules GetRules() => new(); }";

    [Theory]
    [InlineData("[ModelOwner(\"Rule\")] class Rule" + Body, "namespace:name")]
    [InlineData("[ModelOwner(\"shop:rule\")] class Rule;", "does not implement IModelOwner")]
    [InlineData("[ModelOwner(\"shop:rule\")] abstract class Rule" + Body, "neither abstract nor generic")]
    [InlineData(
        "[ModelOwner(\"shop:rule\")] class Rule(int max) : IModelOwner "
            + "{ public ModelRules GetRules() => new() { ParallelEdgesNeedBranches = max > 1 }; }",
        "no constructor without parameters"
    )]
    public void A_class_that_cannot_be_an_owner_gets_its_diagnostic_and_no_other(string source, string reason)
    {
        var project = new TestProject("using NodeSdk.Hosting; namespace Shop; " + source) { HasHost = true };
        Assert.Matches($"NODE055.*{reason}", project.SingleDiagnostic().ToString());
    }
}
