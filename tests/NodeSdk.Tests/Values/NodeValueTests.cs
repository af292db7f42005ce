using System.Globalization;
using System.Text;
using System.Text.Json;
using CsCheck;

namespace NodeSdk.Tests.Values;

public class NodeValueTests
{
    [Theory]
    [InlineData("19.99")]
    [InlineData("1.50")]
    [InlineData("9007199254740993")]
    [InlineData("123456789012345678901234567890123456789")]
    [InlineData("0.1234567890123456789012345678901")]
    [InlineData("1e400")]
    [InlineData("""{"b":[null,true,"ä\n<&>"],"a":{}}""")]
    public void Text_survives_a_round_trip(string json) => Assert.Equal(json, NodeValue.Parse(json).ToJsonString());

    [Theory]
    [InlineData("1", "1.0")]
    [InlineData("100", "1e2")]
    [InlineData("0", "-0.0")]
    [InlineData("1e400", "10e399")]
    [InlineData("""{"a":1,"b":[2]}""", """{"b":[2.0],"a":1}""")]
    public void Values_that_json_calls_equal_are_equal_and_hash_alike(string left, string right)
    {
        Assert.Equal(NodeValue.Parse(left), NodeValue.Parse(right));
        Assert.Equal(NodeValue.Parse(left).GetHashCode(), NodeValue.Parse(right).GetHashCode());
    }

    [Theory]
    [InlineData("9007199254740993", "9007199254740992")]
    [InlineData("1e-400", "0")]
    [InlineData("1", "\"1\"")]
    [InlineData("0", "false")]
    [InlineData("[1,2]", "[2,1]")]
    public void Different_values_are_unequal(string left, string right) => Assert.NotEqual(NodeValue.Parse(left), NodeValue.Parse(right));

    [Fact]
    public void A_double_is_the_number_that_it_prints_as()
    {
        Gen.Double.Where(double.IsFinite).Sample(AssertSameAsItsText, seed: "0000000NodeS", iter: 20_000);

        static void AssertSameAsItsText(double number)
        {
            NodeValue parsed = NodeValue.Parse(number.ToString("R", CultureInfo.InvariantCulture));
            Assert.Equal(parsed, (NodeValue)number);
            Assert.Equal(parsed.GetHashCode(), ((NodeValue)number).GetHashCode());
            Assert.Equal(number, parsed.GetDouble());
        }
    }

    [Fact]
    public void Getters_convert_only_what_loses_nothing()
    {
        Assert.Equal(5, NodeValue.Parse("5.0").GetInt());
        Assert.Equal(0.30000000000000004m, ((NodeValue)(0.1 + 0.2)).GetDecimal());
        Assert.Throws<InvalidOperationException>(() => NodeValue.Parse("5.5").GetInt());
        Assert.Throws<InvalidOperationException>(() => NodeValue.Parse("\"5\"").GetInt());
        Assert.Throws<InvalidOperationException>(() => NodeValue.Parse("2147483648").GetInt());
        Assert.Throws<InvalidOperationException>(() => NodeValue.Parse("1e-40").GetDecimal());
        Assert.Throws<InvalidOperationException>(() => NodeValue.Parse("1e400").GetDouble());
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("{\"a\":1", "ends too soon")]
    [InlineData("{\"a\":1}\n x", "Line 2, column 2")]
    [InlineData("{\"a\":1,\"a\":2}", "'a' occurs twice")]
    [InlineData("{'a':1}", "double quotes")]
    [InlineData("[tru, \"hunter2\"]", "expected true, false or null")]
    [InlineData("\"\\ud800\"", "surrogate")]
    public void Malformed_text_is_refused_with_its_cause(string json, string expected) =>
        Assert.Contains(expected, Assert.Throws<JsonException>(() => NodeValue.Parse(json)).Message);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Every_unicode_encoding_is_read(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] mark = withMark ? encoding.GetPreamble() : [];
        NodeValue array = NodeValue.Parse([.. mark, .. encoding.GetBytes("[\"ä😀\"]")]);
        Assert.Equal("ä😀", array[0].GetString());
    }

    [Fact]
    public void Members_of_a_large_object_are_found_by_exact_name()
    {
        NodeValue large = NodeValue.CreateObject(Enumerable.Range(0, 100).Select(i => ($"key{i}", (NodeValue)i)));
        Assert.All(Enumerable.Range(0, 100), i => Assert.Equal(i, large[$"key{i}"].GetInt()));
        Assert.Contains("Did you mean 'key7'?", Assert.Throws<KeyNotFoundException>(() => large["Key7"]).Message);
    }

    [Fact]
    public void What_json_cannot_hold_cannot_be_made()
    {
        Assert.Throws<ArgumentException>(() => (NodeValue)double.NaN);
        Assert.Throws<ArgumentException>(() => NodeValue.CreateObject(("a", 1), ("a", 2)));
        Assert.Throws<ArgumentException>(() => NestedArrays(100_000));
    }
}
