using System.Text.Json.Serialization;

namespace NodeSdk.Hosting.Tests.Harness;

[JsonDerivedType(typeof(BasicLogin), "basic")]
[JsonDerivedType(typeof(TokenLogin), "token")]
public abstract record Login;

public sealed record BasicLogin(string User, [Secret] string Key) : Login;

public sealed record TokenLogin([Secret] string Key) : Login;

/// <summary>Its JSON lacks the number of its uses.</summary>
public sealed class Voucher(string holder)
{
    private int _uses;

    public string Holder => holder;

    public int Use() => ++_uses;
}

/// <summary>Nodes with a polymorphic value that holds a secret, and with a value that JSON cannot restore.</summary>
public static class Logins
{
    [NodeProcessor("test:log-in", NodeCategory.Helpers)]
    public static string LogIn(Login login) => login.GetType().Name;

#pragma warning disable NODE034 // The tests are about what a host does with such a type.
    [NodeProcessor("test:issue", NodeCategory.Helpers)]
    public static (Voucher Voucher, Login Login) Issue()
    {
        var voucher = new Voucher("Ada");
        voucher.Use();
        return (voucher, new TokenLogin("t0ken"));
    }

    [NodeProcessor("test:use", NodeCategory.Helpers)]
    public static int Use(Voucher voucher) => voucher.Use();
#pragma warning restore NODE034
}
