using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Finds the state of a record that binding cannot restore.</summary>
internal sealed class LostStateParser(ParseContext context, RecordState state)
{
    private INamedTypeSymbol Type => state.Record.Type;

    public LostState Parse()
    {
        StoredField[] fields = [.. StoredField.AllOf(Type)];
        var source = new SourceFields(context, state);
        foreach (StoredField stored in fields.Where(stored => IsData(stored) && context.IsOwn(stored.Field)))
        {
            source.Inspect(stored);
        }

        new LibraryFields(context, state, fields).Inspect(fields.Where(stored => IsData(stored) && !context.IsOwn(stored.Field)));

        bool hasNoConstructor = state.Record.Constructor is null;
        bool isUnseen = IsEmptyPartialWithAttribute();
        return state.Lost with
        {
            HasNoConstructor = hasNoConstructor,
            IsUnseen = isUnseen,
            IsTotal = hasNoConstructor || isUnseen || (state.Lost.Hidden is not null && !state.Bound.Any()),
        };
    }

    /// <summary>Whether a field holds a part of the value, and not a service, a callback or a lock, and is not left out on purpose.</summary>
    private static bool IsData(StoredField stored)
    {
        IEnumerable<AttributeData> attributes = stored.Field.GetAttributes().Concat(stored.Declaration.GetAttributes());
        if (attributes.Any(attribute => attribute.AttributeClass?.Name is "JsonIgnoreAttribute" or "JsonExcludeAttribute"))
        {
            return false;
        }

        ITypeSymbol type = stored.Field.Type;
        if (
            type.IsValueType
            || type.Implements("System.Collections.IEnumerable")
            || stored.Declaration.DeclaredAccessibility == Accessibility.Public
        )
        {
            return type.TypeKind != TypeKind.Delegate && !type.Is("System.Threading.CancellationToken");
        }

        return type.Is("System.Uri")
            || type.Is("System.Text.StringBuilder")
            || type.Is("System.Version")
            || type.ContainingNamespace.Is("System.Text.Json.Nodes")
            || type.Implements("System.IParsable`1")
            || PolymorphismParser.IsPolymorphic(type)
            || (TypeParser.CanBeRecord(type) && !type.Implements("System.IDisposable"));
    }

    /// <summary>Whether the record is a partial type with no members, and with an attribute that another generator may act on.</summary>
    private bool IsEmptyPartialWithAttribute() =>
        context.IsOwn(Type)
        && !state.Record.All().Any()
        && !StoredField.AllOf(Type).Any()
        && Type.GetAttributes()
            .Any(attribute => attribute.AttributeClass is { } marker && !marker.IsFrameworkType() && !marker.IsFromNodeSdk())
        && Type.DeclaringSyntaxReferences.Any(reference =>
            reference.GetSyntax(context.CancellationToken) is TypeDeclarationSyntax declaration
            && declaration.Modifiers.Any(SyntaxKind.PartialKeyword)
        );
}
