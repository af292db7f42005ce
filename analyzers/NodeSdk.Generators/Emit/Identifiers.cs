using System.Globalization;
using System.Text.Json;
using Microsoft.CodeAnalysis.CSharp;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>Makes legal C# names from any text, and hands out names that differ within one scope.</summary>
internal sealed class Identifiers(params string[] reserved)
{
    private readonly HashSet<string> _taken = [.. reserved];

    public static string Sanitize(string text)
    {
        string name = new([.. text.TrimStart('@').Select(c => SyntaxFacts.IsIdentifierPartCharacter(c) ? c : '_')]);
        return Literals.Identifier(name.Length > 0 && SyntaxFacts.IsIdentifierStartCharacter(name[0]) ? name : "_" + name);
    }

    /// <summary>Joins the words of a text in Pascal case: <c>acme-shop.nodes</c> gives <c>AcmeShopNodes</c>.</summary>
    public static string Pascal(string text)
    {
        string spaced = new([.. text.Select(c => SyntaxFacts.IsIdentifierPartCharacter(c) ? c : ' ')]);
        string[] words = spaced.Split([' '], StringSplitOptions.RemoveEmptyEntries);
        return Sanitize(string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..])));
    }

    /// <summary>Returns the namespace of an assembly's generated code. Each has its own, so that shared internals do not clash.</summary>
    public static string GeneratedNamespace(string assemblyName) => "NodeSdk.Generated." + Pascal(assemblyName);

    /// <summary>Turns a class's full name into one unique identifier: <c>_</c> stands for a dot, and <c>_1</c> for an underscore.</summary>
    public static string Flatten(string displayName) => displayName.Replace("@", "").Replace("_", "_1").Replace('.', '_');

    /// <summary>
    /// Returns the name of a class's generated file. File names ignore case, so a hash keeps <c>Foo</c> and <c>FOO</c> apart.
    /// </summary>
    public static string FileName(string displayName)
    {
        uint hash = displayName.Aggregate(2166136261, (sum, c) => unchecked((sum ^ c) * 16777619));
        string name = string.Join(".", displayName.Split('.').Select(part => Sanitize(part).TrimStart('@')));
        return $"{name}.{hash.ToString("x8", CultureInfo.InvariantCulture)}.g.cs";
    }

    /// <summary>Reserves a name, with a number after it if the name is taken already.</summary>
    public string Take(string wanted)
    {
        string name = wanted;
        for (int suffix = 2; !_taken.Add(name); suffix++)
        {
            name = wanted + suffix.ToString(CultureInfo.InvariantCulture);
        }

        return Literals.Identifier(name);
    }

    /// <summary>Reserves the name of a local variable for a member.</summary>
    public string TakeLocal(string memberName) => Take(JsonNamingPolicy.CamelCase.ConvertName(memberName.TrimStart('@')));
}
