using System.Text.Json;

namespace NodeSdk.Tests.Binding;

public class PortTypeTests
{
    public static TheoryData<string, string> SpelledBySystemTextJson =>
        new()
        {
            { "id", JsonSerializer.Serialize(Guid.Parse("0F8FAD5B-D9CB-469F-A165-70867728950E")) },
            { "link", JsonSerializer.Serialize(new Uri("https://Example.com/a%20b?q=1")) },
            { "moment", JsonSerializer.Serialize(new DateTime(2026, 1, 31, 14, 30, 0, DateTimeKind.Unspecified)) },
            { "moment", JsonSerializer.Serialize(new DateTime(2026, 1, 31, 14, 30, 0, 120, DateTimeKind.Utc)) },
            { "instant", JsonSerializer.Serialize(new DateTimeOffset(2026, 1, 31, 14, 30, 0, TimeSpan.FromMinutes(-210))) },
            { "instant", JsonSerializer.Serialize(DateTimeOffset.MaxValue) },
            { "day", JsonSerializer.Serialize(DateOnly.MinValue) },
            { "clock", JsonSerializer.Serialize(new TimeOnly(14, 30)) },
            { "clock", JsonSerializer.Serialize(new TimeOnly(14, 30, 5, 120)) },
            { "duration", JsonSerializer.Serialize(TimeSpan.MinValue) },
            { "duration", JsonSerializer.Serialize(TimeSpan.FromMinutes(90.5)) },
            { "bytes", JsonSerializer.Serialize(new byte[] { 251, 255, 0, 1 }) },
            { "memory", JsonSerializer.Serialize(ReadOnlyMemory<byte>.Empty) },
            { "letter", JsonSerializer.Serialize('ä') },
            { "f32", JsonSerializer.Serialize(0.1f) },
            { "f64", JsonSerializer.Serialize(double.MaxValue) },
            { "money", JsonSerializer.Serialize(decimal.MinValue) },
            { "u64", JsonSerializer.Serialize(ulong.MaxValue) },
            { "i128", JsonSerializer.Serialize(Int128.MinValue) },
            { "u128", JsonSerializer.Serialize(UInt128.MaxValue) },
            { "element", """{"a":[1e400,null]}""" },
            { "tree", """{"value":1,"children":[{"value":2,"children":null,"name":null}]}""" },
            { "frozenMap", """{"a b":{"sku":"ABC","quantity":2,"size":null}}""" },
            { "nested", "[[1],[]]" },
        };

    [Theory]
    [MemberData(nameof(SpelledBySystemTextJson))]
    public async Task A_value_comes_out_as_it_went_in(string port, string json)
    {
        NodeValue value = NodeValue.Parse(json);
        RunResult result = await EveryTypeGraph.RunAsync(port, value);
        Assert.Equal(NodeValue.CreateObject((port, value)), result.Outputs.ToNodeValue());
    }

    [Theory]
    [InlineData("u64", "-1", "minimum")]
    [InlineData("u128", "340282366920938463463374607431768211456", "format")]
    [InlineData("i64", "1e999999999", "maximum")]
    [InlineData("f32", "1e39", "format")]
    [InlineData("f64", "1e309", "format")]
    [InlineData("letter", "'😀'", "pattern")]
    [InlineData("id", "' 0f8fad5b-d9cb-469f-a165-70867728950e'", "format")]
    [InlineData("link", "'/etc/passwd'", "format")]
    [InlineData("instant", "'2026-01-31T14:30:00'", "format")]
    [InlineData("instant", "'0001-01-01T00:00:00+01:00'", "type")]
    [InlineData("moment", "'31.1.2026'", "format")]
    [InlineData("day", "'2026-02-30'", "format")]
    [InlineData("clock", "'14:30:00Z'", "format")]
    [InlineData("duration", "'5'", "pattern")]
    [InlineData("bytes", "'AA A'", "pattern")]
    [InlineData("set", "['a','a']", "uniqueItems")]
    [InlineData("choice", "null", "enum")]
    public async Task A_value_that_its_type_cannot_hold_is_refused(string port, string json, string constraint) =>
        Assert.Equal([$"{port}:{constraint}"], Broken((await EveryTypeGraph.RunAsync(port, Value(json))).Error));

    [Fact]
    public async Task A_date_time_with_an_offset_becomes_utc_rather_than_the_machines_time() =>
        AssertOutputs("{'moment':'2026-01-31T12:30:00Z'}", await EveryTypeGraph.RunAsync("moment", "2026-01-31T14:30:00+02:00"));
}
