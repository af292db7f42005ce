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

    /// <summary><c>acme-shop.nodes</c> gives <c>AcmeShopNodes</c>.</summary>
    public static string Pascal(string text) =>
        Sanitize(
            string.Concat(
                new string([.. text.Select(c => SyntaxFacts.IsIdentifierPartCharacter(c) ? c : ' ')])
                    .Split([' '], StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => char.ToUpperInvariant(word[0]) + word[1..])
            )
        );

    /// <summary>Each assembly has its own, so that one that sees another's internals meets no clash.</summary>
    public static string GeneratedNamespace(string assemblyName) => "NodeSdk.Generated." + Pascal(assemblyName);

    /// <summary>A name that no other class gives: an underscore stands for a dot, and <c>_1</c> for an underscore.</summary>
    public static string Flatten(string displayName) => displayName.Replace("@", "").Replace("_", "_1").Replace('.', '_');

    /// <summary>File names are compared without regard to case, so a hash keeps <c>Foo</c> and <c>FOO</c> apart.</summary>
    public static string FileName(string displayName)
    {
        uint hash = displayName.Aggregate(2166136261, (sum, c) => unchecked((sum ^ c) * 16777619));
        return $"{string.Join(".", displayName.Split('.').Select(part => Sanitize(part).TrimStart('@')))}.{hash.ToString("x8", CultureInfo.InvariantCulture)}.g.cs";
    }

    public string Take(string wanted)
    {
        string name = wanted;
        for (int suffix = 2; !_taken.Add(name); suffix++)
        {
            name = wanted + suffix.ToString(CultureInfo.InvariantCulture);
        }

        return Literals.Identifier(name);
    }

    /// <summary>A local variable named after a member.</summary>
    public string TakeLocal(string memberName) => Take(JsonNamingPolicy.CamelCase.ConvertName(memberName.TrimStart('@')));
}
