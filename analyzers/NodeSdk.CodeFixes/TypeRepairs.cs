using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.CodeFixes;

/// <summary>Lists the changes to a type of the project that mend one loss, the best first.</summary>
internal static class TypeRepairs
{
    public static IEnumerable<Repair> For(Loss loss)
    {
        if (!loss.IsOwn)
        {
            return [];
        }

        Repair?[] repairs = loss.Cause switch
        {
            "Unsettable" => [IncludeSetters(loss), new ConstructorRepair(loss).Find()],
            "NoConstructor" => [new ConstructorRepair(loss).Find()],
            "Hidden" => [MarkHidden(loss, RepairKind.Include), MarkHidden(loss, RepairKind.Ignore)],
            "Subclass" => [NameSubclasses(loss)],
            _ => [],
        };
        return repairs.OfType<Repair>();
    }

    private static Repair? IncludeSetters(Loss loss)
    {
        PropertyDeclarationSyntax[] properties =
        [
            .. loss
                .Type.DataMembers()
                .Where(member =>
                    member is IPropertySymbol { DeclaredAccessibility: Accessibility.Public, SetMethod: { } setter } && IsClosed(setter)
                )
                .Where(IsUnmarked)
                .Select(loss.FindDeclaration)
                .OfType<PropertyDeclarationSyntax>(),
        ];
        if (!Array.Exists(properties, property => property.Identifier.ValueText == loss.Member))
        {
            return null;
        }

        return new Repair($"Mark the private setters of '{loss.Type.Name}' [JsonInclude]", RepairKind.Include, token =>
            Attributes.AddAsync(loss, properties, [Attributes.Create(loss, Attributes.Include)], token)
        );
    }

    private static Repair? MarkHidden(Loss loss, RepairKind kind)
    {
        ISymbol? member = loss.Type.DataMembers().FirstOrDefault(one => one.Name == loss.Member && IsUnmarked(one));
        if (member is null || loss.FindDeclaration(member) is not { } declaration)
        {
            return null;
        }

        // An attribute on a declaration of several fields would apply to them all.
        SyntaxNode? owner = declaration switch
        {
            PropertyDeclarationSyntax => declaration,
            { Parent: VariableDeclarationSyntax { Variables.Count: 1 } variables } => variables.Parent,
            _ => null,
        };
        if (owner is null)
        {
            return null;
        }

        string attribute = kind == RepairKind.Include ? Attributes.Include : Attributes.Ignore;
        return new Repair($"Mark the hidden members of '{loss.Type.Name}' [Json{kind}]", kind, token =>
            Attributes.AddAsync(loss, [owner], [Attributes.Create(loss, attribute)], token)
        );
    }

    private static Repair? NameSubclasses(Loss loss)
    {
        if (loss.FindDeclaration(loss.Type) is not { } declaration || loss.Type.FindAttribute(Attributes.DerivedType) is not null)
        {
            return null;
        }

        INamedTypeSymbol[] subclasses =
        [
            .. loss
                .Compilation.Assembly.GlobalNamespace.AllTypes()
                .Where(type => type is { IsAbstract: false, IsGenericType: false })
                .Where(type => type.SelfAndBaseTypes().Skip(1).Any(loss.Type.IsSame)),
        ];
        return new Repair($"Name the subclasses of '{loss.Type.Name}' with [JsonDerivedType]", RepairKind.DerivedTypes, token =>
            Attributes.AddAsync(loss, [declaration], [.. subclasses.Select(Name)], token)
        );

        SyntaxNode Name(INamedTypeSymbol subclass)
        {
            bool isUnique = subclasses.Count(other => other.Name.Equals(subclass.Name, StringComparison.OrdinalIgnoreCase)) == 1;
            string discriminator = isUnique ? char.ToLowerInvariant(subclass.Name[0]) + subclass.Name[1..] : subclass.ToDisplayString();
            ExpressionSyntax literal = SyntaxFactory.ParseExpression(SymbolDisplay.FormatLiteral(discriminator, quote: true));
            return Attributes.Create(loss, Attributes.DerivedType, Attributes.TypeOf(Attributes.FullName(subclass)), literal);
        }
    }

    private static bool IsClosed(IMethodSymbol setter) =>
        setter.DeclaredAccessibility is Accessibility.Private or Accessibility.Protected or Accessibility.ProtectedAndInternal;

    private static bool IsUnmarked(ISymbol member) =>
        member.FindAttribute(Attributes.Include) is null && member.FindAttribute(Attributes.Ignore) is null;
}
