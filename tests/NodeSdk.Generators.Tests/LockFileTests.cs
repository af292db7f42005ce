namespace NodeSdk.Generators.Tests;

/// <summary>Tests which changes of a node the lock file accepts.</summary>
public class LockFileTests
{
    private static readonly string Folder = Repository.PathOf("tests/NodeSdk.Generators.Tests/Fixtures");
    private static readonly string Source = File.ReadAllText(Path.Combine(Folder, "Locked.cs"));

    /// <summary>The lock file of Locked.cs, in format version 1. Later releases must read it unchanged.</summary>
    private static readonly string Lock = File.ReadAllText(Path.Combine(Folder, "version-1.nodes.lock.json"));

    [Theory]
    [InlineData("[Connectable] string Name,", "", "the parameter 'name' was removed")]
    [InlineData("string Name", "int Name", "the parameter 'name' changed from a string to an integer")]
    [InlineData("string Name", "Guid Name", "the parameter 'name' must now be a UUID")]
    [InlineData("string Name", "string Name, [Connectable] int Age", "the parameter 'age' is new and required")]
    [InlineData("[Connectable] string", "[Configurable] string", "the parameter 'name' is no longer connectable")]
    [InlineData("[Connectable] string", "[Connectable, MaxLength(5)] string", "the parameter 'name' has a tighter constraint (maxLength)")]
    [InlineData("Range(0, 100)", "Range(0, 99)", "the parameter 'percent' has a tighter constraint (maximum)")]
    [InlineData(
        "Range(0, 100)",
        "Range(0, 100, MinimumIsExclusive = true)",
        "the parameter 'percent' has a tighter constraint (exclusiveMinimum)"
    )]
    [InlineData("Percent = 10", "Percent", "the parameter 'percent' became required")]
    [InlineData("Small, Large", "Small", "the parameter 'parts[].size' has a tighter constraint (enum)")]
    [InlineData("Part? Inner", "Part? Inner, int Count", "the parameter 'parts[].count' is new and required")]
    [InlineData("decimal Total,", "", "the output 'total' was removed")]
    [InlineData("decimal Total", "decimal? Total", "the output 'total' changed from a number to a number or null")]
    [InlineData("decimal Total", "NodeValue Total", "the output 'total' changed from a number to any value")]
    [InlineData("decimal Total", "Optional<decimal> Total", "the output 'total' may now be absent")]
    [InlineData("decimal Total", "Branch<decimal> Total", "the output 'total' became a branch")]
    public void A_breaking_change_fails_the_build_and_is_named_unless_the_major_version_goes_up(string before, string after, string change)
    {
        Assert.Equal(
            $"NODE040: The node 'shop:locked' breaks graphs written for version 1.2.0: {change}. "
                + "Undo that, or raise the node's major version.",
            Assert.Single(Diagnose(Edit(before, after)))
        );
        Assert.Empty(Diagnose(Edit(before, after).Replace("1.2.0", "2.0.0")));
    }

    [Theory]
    [InlineData("1.2.0", "1.3.0")]
    [InlineData("string Name", "string? Name")]
    [InlineData("Range(0, 100)] int", "Range(-1, 200)] long")]
    [InlineData("Percent = 10", "Percent = 10, [Configurable] bool Round = true")]
    [InlineData("Small, Large", "Small, Medium, Large")]
    [InlineData("string? Note", "string Note, int Added")]
    [InlineData("\"shop:locked\", \"data\"", "\"shop:renamed\", \"data\", Aliases = [\"shop:locked\"]")]
    public void A_compatible_change_builds(string before, string after) => Assert.Empty(Diagnose(Edit(before, after)));

    [Fact]
    public void A_locked_node_may_not_vanish() =>
        Assert.StartsWith("NODE041: The node 'shop:locked' is in", Assert.Single(Diagnose(Edit("shop:locked", "shop:renamed"))));

    [Theory]
    [InlineData("<<<<<<< HEAD", "Malformed JSON")]
    [InlineData("{\"formatVersion\":2}", "Upgrade NodeSdk")]
    [InlineData("{\"nodes\":[{\"id\":\"shop:locked\"}]}", "not what the lock command writes")]
    public void A_damaged_lock_file_is_an_error(string text, string message) =>
        Assert.Matches($"^NODE042: .*{message}", Assert.Single(Diagnose(Source, text)));

    private static string Edit(string before, string after)
    {
        Assert.Contains(before, Source);
        return Source.Replace(before, after);
    }

    private static string[] Diagnose(string source, string? lockFile = null)
    {
        var project = new TestProject(source) { Files = { ["/shop/nodes.lock.json"] = lockFile ?? Lock } };
        return [.. project.Build().Diagnostics.Select(d => $"{d.Id}: {d.GetMessage(null)}")];
    }
}
