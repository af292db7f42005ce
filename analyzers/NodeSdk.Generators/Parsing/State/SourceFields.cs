using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Tells whether binding restores a field that the project declares, from what the source does with it.</summary>
internal sealed class SourceFields(ParseContext context, RecordState state)
{
    /// <summary>The members of .NET whose values differ from one call to the next.</summary>
    private static readonly string[] Unrepeatable =
    [
        "NewGuid",
        "CreateVersion7",
        "NewUlid",
        "Now",
        "UtcNow",
        "Today",
        "GetUtcNow",
        "GetTimestamp",
        "TickCount64",
        "Random",
        "RandomNumberGenerator",
        "Increment",
    ];

    private INamedTypeSymbol Type => state.Record.Type;

    public void Inspect(StoredField stored)
    {
        if (state.Bound.Any(member => IsSame(member.Symbol, stored.Declaration) || StandsFor(member, stored.Property)))
        {
            return;
        }

        List<FieldUse> uses = FieldUses.Of(context, stored);
        bool IsShownBy(SourceMember member) =>
            IsSame(member.Symbol, stored.Declaration) || uses.Exists(use => AccessorCode.Runs(member, MethodKind.PropertyGet, use.Method));

        SourceMember[] showing = [.. state.Unbound.Where(IsShownBy)];
        bool isLeftOut = Array.Exists(showing, member => RecordState.IsLeftOut(member) && MayBeKeptIn(member, stored));
        if (isLeftOut || state.Bound.Any(member => IsShownBy(member) && IsSetWith(member, stored, uses)))
        {
            return;
        }

        SourceMember? namesake = Array.Find(showing, member => stored.IsNamedAfter(member.Name))
            ?? Array.Find(showing, member => AccessorCode.ReturnedName(member) == stored.Name);
        if (FollowsFromBoundMembers(stored, uses))
        {
            // It may still differ: the value may come from another constructor, from a with expression, or be a default struct.
            if (namesake is not null)
            {
                state.Compare(namesake);
            }
        }
        else if (namesake is not null)
        {
            state.AddUnsettable(namesake);
        }
        else
        {
            // A computed property that merely reads the field may not show all of it.
            state.AddHidden(stored);
            foreach (SourceMember member in showing)
            {
                state.Compare(member);
            }
        }
    }

    /// <summary>
    /// Whether a member is another part of a partial property, overrides it, or may forward to it. One that hides it with a value of its
    /// own does none of these.
    /// </summary>
    private static bool StandsFor(SourceMember member, IPropertySymbol? property) =>
        member.Name == property?.Name
        && (member.Symbol.IsOverride || !member.IsAutoProperty || IsSame(member.Symbol.ContainingType, property.ContainingType));

    /// <summary>Whether a member that reads a field stands for it, and does not merely compute something from it.</summary>
    private static bool MayBeKeptIn(SourceMember member, StoredField stored) =>
        stored.IsNamedAfter(member.Name) || stored.Fits(member.Type);

    /// <summary>Whether whoever holds a value of a type can change it.</summary>
    private bool CanBeChanged(ITypeSymbol type) =>
        type.IsMutableCollection() || (!type.IsFrameworkType() && context.Mutability.NeedsCopy(type));

    /// <summary>Whether setting a member that reads a field also sets that field.</summary>
    private static bool IsSetWith(SourceMember member, StoredField stored, List<FieldUse> uses) =>
        member.IsArgument
        || stored.IsNamedAfter(member.Name)
        || member.Symbol is IPropertySymbol { SetMethod: null }
        || uses.Exists(use => AccessorCode.Runs(member, MethodKind.PropertySet, use.Method));

    /// <summary>Whether a field is a constant or a cache, or gets its value again whenever the record is bound.</summary>
    private bool FollowsFromBoundMembers(StoredField stored, List<FieldUse> uses)
    {
        bool isReachable = stored.Declaration is { DeclaredAccessibility: not Accessibility.Private } and not IParameterSymbol;
        bool isChangedFromOutside = isReachable && CanBeChanged(stored.Field.Type);
        if (stored.IsSettableFromOutside || isChangedFromOutside || IsUnrepeatable(FieldUses.InitializerOf(stored.Declaration)))
        {
            return false;
        }

        FieldUse[] writes = [.. uses.Where(use => use.Kind != FieldUseKind.Read)];
        if (stored.Declaration is IParameterSymbol parameter)
        {
            return writes.Length == 0 && RunsWhenBinding((IMethodSymbol)parameter.ContainingSymbol);
        }

        if (KeepsFirstValueOfMember(stored, writes))
        {
            return false;
        }

        if (writes.Length == 0)
        {
            // Something such as Entity Framework sets a private setter that the source never uses.
            return stored.Property is not { SetMethod: not null } && !UsesOtherConstructor(stored);
        }

        if (Array.Exists(writes, write => write.FillsCache))
        {
            return Array.TrueForAll(writes, write =>
                write.FillsCache || write.Kind == FieldUseKind.Change || IsReset(write) || IsInBinding(write)
            );
        }

        bool isComputedWhenBinding = Array.Exists(writes, write => IsInBinding(write) && write.Value is not LiteralExpressionSyntax);
        return Array.TrueForAll(writes, write =>
            IsInBinding(write) || (isComputedWhenBinding && write.Method is { MethodKind: MethodKind.Constructor })
        );
    }

    /// <summary>Whether only a constructor sets a field, from the argument for a member that can be changed afterwards.</summary>
    private bool KeepsFirstValueOfMember(StoredField stored, FieldUse[] writes)
    {
        if (!Array.TrueForAll(writes, write => write.Method is { MethodKind: MethodKind.Constructor }))
        {
            return false;
        }

        string[] read =
        [
            .. writes
                .Select(write => write.Value)
                .Append(FieldUses.InitializerOf(stored.Declaration))
                .OfType<ExpressionSyntax>()
                .Where(value => value is not AnonymousFunctionExpressionSyntax)
                .SelectMany(NamesIn),
        ];
        return state.Bound.Any(member =>
            member
                is {
                    Argument: { } argument,
                    Symbol: IPropertySymbol { SetMethod: { IsInitOnly: false, DeclaredAccessibility: not Accessibility.Private } }
                }
            && read.Contains(argument.Name)
        );
    }

    /// <summary>Whether a field's initializer may read a primary constructor that binding does not call.</summary>
    private bool UsesOtherConstructor(StoredField stored) =>
        stored.Field.ContainingType.InstanceConstructors.FirstOrDefault(constructor => constructor.IsPrimary()) is { } primary
        && !RunsWhenBinding(primary)
        && FieldUses.InitializerOf(stored.Declaration) is { } initializer
        && NamesIn(initializer).Any(name => primary.Parameters.Any(parameter => parameter.Name == name));

    private bool IsInBinding(FieldUse write)
    {
        if (write.Kind == FieldUseKind.Initialize || IsUnrepeatable(write.Value))
        {
            return false;
        }

        return write.Method switch
        {
            null => true,
            { MethodKind: MethodKind.Constructor } constructor => RunsWhenBinding(constructor),
            { MethodKind: MethodKind.PropertySet } setter => state.Bound.Any(member =>
                AccessorCode.Runs(member, MethodKind.PropertySet, setter)
            ),
            _ => write.Method.Name.EndsWith("OnDeserialized", StringComparison.Ordinal),
        };
    }

    /// <summary>Whether binding runs a constructor with the values that it had: it is the chosen one, or may be called by that.</summary>
    private bool RunsWhenBinding(IMethodSymbol constructor)
    {
        if (state.Record.Constructor is not { } chosen)
        {
            return false;
        }

        bool callsAnother = chosen.DeclaringSyntaxReferences.Any(reference =>
            reference.GetSyntax(context.CancellationToken) is ConstructorDeclarationSyntax { Initializer: { } call }
            && call.IsKind(SyntaxKind.ThisConstructorInitializer)
        );
        bool passesAllOn = callsAnother && chosen.Parameters.Length >= constructor.Parameters.Length;
        return IsSame(chosen, constructor) || passesAllOn || !IsSame(constructor.ContainingType, Type);
    }

    private static bool IsReset(FieldUse write) => write.Value is LiteralExpressionSyntax or DefaultExpressionSyntax;

    /// <summary>Whether an expression may give another value each time: it reads a clock or the like, or asks for a next one.</summary>
    private static bool IsUnrepeatable(ExpressionSyntax? value) =>
        value is not null && NamesIn(value).Any(name => Unrepeatable.Contains(name) || name.StartsWith("Next", StringComparison.Ordinal));

    private static IEnumerable<string> NamesIn(SyntaxNode syntax) =>
        syntax.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>().Select(name => name.Identifier.ValueText);

    private static bool IsSame(ISymbol? left, ISymbol? right) =>
        left is not null && SymbolEqualityComparer.Default.Equals(left.OriginalDefinition, right?.OriginalDefinition);
}
