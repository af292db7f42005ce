using System.Net;
using System.Text;
using NodeSdk.Nodes;
using NodeSdk.Testing;

namespace NodeSdk.Tests.Standard;

/// <summary>Names are resolved and connections are made by fakes, so these tests open no socket.</summary>
public class HttpGuardTests
{
    private const string Public = "203.0.113.7";

    private readonly List<string> _connected = [];

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("2130706433")]
    [InlineData("0.0.0.0")]
    [InlineData("10.1.2.3")]
    [InlineData("172.31.0.1")]
    [InlineData("192.168.1.1")]
    [InlineData("169.254.1.1")]
    [InlineData("100.64.0.1")]
    [InlineData("[::1]")]
    [InlineData("[::ffff:10.0.0.1]")]
    [InlineData("[64:ff9b::a00:1]")]
    [InlineData("[fe80::1]")]
    [InlineData("[fd00::1]")]
    [InlineData("inside.test")]
    [InlineData("mixed.test")]
    public async Task A_private_address_is_refused_directly_and_after_a_redirect(string host)
    {
        (await Call(host)).AssertError(NodeErrorCode.PERMISSION_DENIED, "--allow-host");
        Assert.Empty(_connected);

        TestRun redirected = await Call("outside.test", LoopbackServer.Response(307, "", $"Location: http://{host}/"));
        redirected.AssertError(NodeErrorCode.PERMISSION_DENIED);
        Assert.Equal([Public], _connected);
    }

    [Theory]
    [InlineData("outside.test", Public)]
    [InlineData("172.32.0.1", "172.32.0.1")]
    [InlineData("allowed.test", "10.0.0.5")]
    public async Task A_public_or_allowed_host_is_called_at_the_address_that_was_checked(string host, string address)
    {
        (await Call(host)).AssertOutput("body", "fine");
        Assert.Equal([address], _connected);
    }

    private static IPAddress[] AddressesOf(string name) =>
        name switch
        {
            "outside.test" => [IPAddress.Parse(Public)],
            "mixed.test" => [IPAddress.Parse(Public), IPAddress.Parse("10.0.0.5")],
            _ => [IPAddress.Parse("10.0.0.5")],
        };

    private Task<TestRun> Call(string host, string? response = null)
    {
        var access = new HttpAccessOptions
        {
            PrivateHosts = ["allowed.test"],
            Resolve = (name, _) => Task.FromResult(AddressesOf(name)),
            Connect = (endPoint, _) =>
            {
                _connected.Add(endPoint.Address.ToString());
                return new(new CannedConnection(response ?? LoopbackServer.Response(200, "fine")));
            },
        };
        var tester = new NodeTester(TestNodes.All) { SkipDelays = false };
        return tester.With(access).RunAsync("core:http", $$"""{ "url": "http://{{host}}/" }""");
    }

    private sealed class CannedConnection(string response) : MemoryStream(Encoding.UTF8.GetBytes(response))
    {
        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) => default;
    }
}
