using System.ComponentModel.DataAnnotations;
using NodeSdk;

namespace Acme.Host;

public static class Greetings
{
    /// <summary>Greets someone by name.</summary>
    /// <param name="name">Whom to greet.</param>
    /// <param name="greeting">What to say.</param>
    [NodeProcessor("id-namespace:greet", NodeCategory.Processing, Pure = true)]
    public static string Greet([MinLength(1)] string name, string greeting = "Hello") => $"{greeting}, {name}!";
}
