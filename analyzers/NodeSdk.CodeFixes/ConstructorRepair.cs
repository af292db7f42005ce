using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Editing;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Rename;
using Microsoft.CodeAnalysis.Simplification;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace NodeSdk.CodeFixes;

/// <summary>Gives a type a <c>[JsonConstructor]</c>, by marking one of its constructors or by adding one.</summary>
internal sealed class ConstructorRepair(Loss loss)
{
    private readonly INamedTypeSymbol _type = loss.Type.OriginalDefinition;

    private IEnumerable<ISymbol> Members =>
        _type.DataMembers().Where(member => member.DeclaredAccessibility == Accessibility.Public || IsIncluded(member));

    private IEnumerable<IMethodSymbol> Constructors => _type.InstanceConstructors.OrderByDescending(one => one.Parameters.Length);

    public Repair? Find()
    {
        if (Constructors.Any(constructor => constructor.FindAttribute(Attributes.Constructor) is not null))
        {
            return null;
        }

        foreach (IMethodSymbol constructor in Constructors)
        {
            if (loss.FindDeclaration(constructor) is ConstructorDeclarationSyntax syntax && Mark(constructor, syntax) is { } repair)
            {
                return repair;
            }
        }

        return Add();
    }

    private static bool IsIncluded(ISymbol member) => member.FindAttribute(Attributes.Include) is not null;

    private static string ParameterName(ISymbol member) => char.ToLowerInvariant(member.Name[0]) + member.Name[1..];

    private static string Escape(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    /// <summary>Returns the name in <c>x</c> or <c>this.x</c>.</summary>
    private static string? NameIn(ExpressionSyntax? expression) =>
        expression switch
        {
            IdentifierNameSyntax name => name.Identifier.ValueText,
            MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } access => access.Name.Identifier.ValueText,
            _ => null,
        };

    /// <summary>Marks a constructor that takes the lost member. A parameter is first renamed after the member that it sets.</summary>
    private Repair? Mark(IMethodSymbol constructor, ConstructorDeclarationSyntax syntax)
    {
        ISymbol?[] members = [.. constructor.Parameters.Select(parameter => Namesake(parameter) ?? AssignedFrom(parameter, syntax))];
        if (
            Array.Exists(members, member => member is null)
            || (loss.Member is not null && !Array.Exists(members, member => member!.Name == loss.Member))
        )
        {
            return null;
        }

        // A constructor that leaves a member with no setter unset will not do.
        if (Members.Any(member => NeedsConstructor(member) && !members.Any(member.IsSame) && !Assigns(syntax, member)))
        {
            return null;
        }

        string title = $"Mark a constructor of '{_type.Name}' [JsonConstructor]";
        if (constructor.Parameters.FirstOrDefault(parameter => Namesake(parameter) is null) is not { } misnamed)
        {
            return new Repair(title, RepairKind.Constructor, token =>
                Attributes.AddAsync(loss, [syntax], [Attributes.Create(loss, Attributes.Constructor)], token)
            );
        }

        string name = Escape(ParameterName(members[misnamed.Ordinal]!));
        return new Repair(title, RepairKind.Constructor, token =>
            Renamer.RenameSymbolAsync(loss.Project.Solution, misnamed, default, name, token)
        );
    }

    private Repair? Add()
    {
        // Calling a constructor that is there keeps its checks, and a primary one must be called.
        IMethodSymbol? called = Constructors.FirstOrDefault(one => one.Parameters.All(parameter => Namesake(parameter) is not null));
        ISymbol[] passed = [.. called?.Parameters.Select(parameter => Namesake(parameter)!) ?? []];
        ISymbol[] assigned = [.. Members.Where(member => IsClosed(member) && !passed.Any(member.IsSame) && StorageOf(member) is not null)];
        if (assigned.Length == 0 || loss.FindDeclaration(_type) is not TypeDeclarationSyntax declaration)
        {
            return null;
        }

        string parameters = string.Join(", ", passed.Concat(assigned).Select(Declare));
        string arguments = string.Join(", ", passed.Select(member => Escape(ParameterName(member))));
        string initializer = called is { IsImplicitlyDeclared: false } ? $" : this({arguments})" : "";
        string body = string.Concat(assigned.Select(member => $"this.{Escape(StorageOf(member)!)} = {Escape(ParameterName(member))};"));
        SyntaxNode added = SyntaxGenerator
            .GetGenerator(loss.Project)
            .AddAttributes(
                Parse($"private {declaration.Identifier.Text}({parameters}){initializer} {{ {body} }}"),
                Attributes.Create(loss, Attributes.Constructor)
            );

        // A class that declares a constructor loses its implicit one.
        SyntaxNode[] constructors =
            called is { IsImplicitlyDeclared: true } && !_type.IsValueType
                ? [Parse($"public {declaration.Identifier.Text}() {{ }}"), added]
                : [added];
        return new Repair($"Add a [JsonConstructor] to '{_type.Name}'", RepairKind.Constructor, token =>
            InsertAsync(declaration, constructors, token)
        );
    }

    private static string Declare(ISymbol member)
    {
        SymbolDisplayFormat format = SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
            SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
        );
        return $"{member.ValueType()!.ToDisplayString(format)} {Escape(ParameterName(member))}";
    }

    private static MemberDeclarationSyntax Parse(string constructor) =>
        ParseMemberDeclaration(constructor)!
            .NormalizeWhitespace(eol: "\n", elasticTrivia: true)
            .WithAdditionalAnnotations(Formatter.Annotation, Simplifier.Annotation);

    /// <summary>Inserts constructors after the fields and constructors that a type starts with.</summary>
    private async Task<Solution> InsertAsync(TypeDeclarationSyntax type, SyntaxNode[] constructors, CancellationToken cancellationToken)
    {
        Document document = loss.Project.GetDocument(type.SyntaxTree)!;
        DocumentEditor editor = await DocumentEditor.CreateAsync(document, cancellationToken).ConfigureAwait(false);
        int index = type.Members.TakeWhile(member => member is FieldDeclarationSyntax or ConstructorDeclarationSyntax).Count();
        SyntaxTrivia lineEnd = SyntaxFix.LineEndOf(type.SyntaxTree.GetRoot(cancellationToken));
        SyntaxList<MemberDeclarationSyntax> members = type.Members;
        foreach (MemberDeclarationSyntax constructor in constructors.Cast<MemberDeclarationSyntax>())
        {
            SyntaxTriviaList gap = index == 0 ? [] : [lineEnd];
            members = members.Insert(index, constructor.WithLeadingTrivia(gap).WithTrailingTrivia(lineEnd));
            index++;
        }

        if (index < members.Count && members[index].GetLeadingTrivia() is not [{ RawKind: (int)SyntaxKind.EndOfLineTrivia }, ..])
        {
            members = members.Replace(
                members[index],
                members[index].WithLeadingTrivia(members[index].GetLeadingTrivia().Insert(0, lineEnd))
            );
        }

        editor.ReplaceNode(type, type.WithMembers(members));
        return editor.GetChangedDocument().Project.Solution;
    }

    private ISymbol? Namesake(IParameterSymbol parameter) =>
        Members.FirstOrDefault(member =>
            member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase) && member.ValueType().IsSame(parameter.Type)
        );

    private ISymbol? AssignedFrom(IParameterSymbol parameter, ConstructorDeclarationSyntax constructor)
    {
        string?[] targets =
        [
            .. AssignmentsIn(constructor).Where(one => NameIn(one.Right) == parameter.Name).Select(one => NameIn(one.Left)),
        ];
        return Members.FirstOrDefault(member =>
            targets.Contains(StorageOf(member) ?? member.Name) && member.ValueType().IsSame(parameter.Type)
        );
    }

    private static IEnumerable<AssignmentExpressionSyntax> AssignmentsIn(SyntaxNode constructor) =>
        constructor.DescendantNodes().OfType<AssignmentExpressionSyntax>();

    private bool Assigns(ConstructorDeclarationSyntax constructor, ISymbol member) =>
        constructor.Initializer is not null || AssignmentsIn(constructor).Any(one => NameIn(one.Left) == StorageOf(member));

    /// <summary>Whether a member has no setter and no initializer, and is not computed.</summary>
    private bool NeedsConstructor(ISymbol member) =>
        member is IPropertySymbol { SetMethod: null }
        && IsClosed(member)
        && loss.FindDeclaration(member) is PropertyDeclarationSyntax { Initializer: null }
        && StorageOf(member) == member.Name;

    /// <summary>Whether a member is in the JSON, but cannot be set from outside its type.</summary>
    private static bool IsClosed(ISymbol member) =>
        member.FindAttribute(Attributes.Ignore) is not { NamedArguments.IsEmpty: true }
        && member switch
        {
            IPropertySymbol { SetMethod: { } setter } => setter.DeclaredAccessibility < Accessibility.Internal && !IsIncluded(member),
            IFieldSymbol declared => declared.IsReadOnly && !IsIncluded(member),
            _ => true,
        };

    /// <summary>Returns what to assign to set a member: the member, or the field that it returns. Null if it is computed.</summary>
    private string? StorageOf(ISymbol member)
    {
        if (!member.ContainingType.IsSame(_type))
        {
            return null;
        }

        IFieldSymbol[] fields = [.. _type.GetMembers().OfType<IFieldSymbol>().Where(one => !one.IsStatic)];
        if (member is IFieldSymbol or IPropertySymbol { SetMethod: not null } || fields.Any(one => member.IsSame(one.AssociatedSymbol)))
        {
            return member.Name;
        }

        ExpressionSyntax? returned = loss.FindDeclaration(member)
            ?.DescendantNodes()
            .Select(part => (part as ArrowExpressionClauseSyntax)?.Expression ?? (part as ReturnStatementSyntax)?.Expression)
            .FirstOrDefault(expression => expression is not null);
        return fields.FirstOrDefault(one => one.Name == NameIn(returned) && one.Type.IsSame(member.ValueType()))?.Name;
    }
}
