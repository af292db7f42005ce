using System.Text.Json.Serialization;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Parses one record: its members, how it is created, and what would be lost if it were rebuilt from JSON.</summary>
internal sealed class RecordParser(PortsParser ports, INamedTypeSymbol type, bool isRoot)
{
    /// <summary>Whether the record is one class of a polymorphic type, which deals with subclasses itself.</summary>
    public bool IsVariant { get; init; }

    /// <summary>What each member was parsed from.</summary>
    public Dictionary<MemberModel, SourceMember> Sources { get; private set; } = [];

    private ParseContext Context => ports.Context;

    public RecordModel Parse(string key)
    {
        Begin();
        var record = new RecordMembers(Context, type, isRoot);
        var parser = new MemberParser(ports, record, isRoot);
        var list = new MemberListParser(ports, parser, isRoot);
        EquatableArray<MemberModel> members = list.Parse(record.All());
        Sources = list.Sources;
        if (record.Constructor is not null)
        {
            Context.Use(record.Constructor);
        }

        RecordModel model = Describe(key, members) with
        {
            IsTuple = type.IsTupleType,
            IsClosed = ports.Direction == Direction.In && ConstraintParser.ParseRecordAttributes(Context, type),
            HasRule = type.Implements("NodeSdk.IRecordRule"),
            IsValidatable = type.Implements("System.ComponentModel.DataAnnotations.IValidatableObject"),
        };
        return isRoot || type.IsTupleType || Context.IsAbandoned ? model : AsValue(model, record, parser);
    }

    public RecordModel ParsePolymorphic(string key)
    {
        Begin();
        Polymorphism polymorphism = new PolymorphismParser(ports, type).Parse();
        INamedTypeSymbol? unnamed = ConcreteSubclasses().FirstOrDefault(subclass => !CanBeWritten(subclass, polymorphism));
        return Describe(key, []) with { Polymorphism = polymorphism, Lost = LostState.None with { Subclass = unnamed?.Name } };
    }

    /// <summary>Whether a subclass is named, or may be written as a class that is.</summary>
    private static bool CanBeWritten(INamedTypeSymbol subclass, Polymorphism polymorphism)
    {
        return IsNamed(subclass)
            || polymorphism.UnknownClasses switch
            {
                JsonUnknownDerivedTypeHandling.FallBackToBaseType => polymorphism.Base is not null,
                JsonUnknownDerivedTypeHandling.FallBackToNearestAncestor => subclass.SelfAndBaseTypes().Any(IsNamed),
                _ => false,
            };

        bool IsNamed(INamedTypeSymbol one) => polymorphism.Variants.Any(variant => variant.Type.Name == one.CodeName());
    }

    private void Begin()
    {
        Context.CancellationToken.ThrowIfCancellationRequested();
        Context.Use(type);
        Context.Inspect(type);
        if (type.SelfAndBaseTypes().Any(Symbols.HasErrors))
        {
            Context.MarkBroken();
        }

        IgnoredAttributes.CheckType(Context, type, isRoot);
    }

    private RecordModel Describe(string key, EquatableArray<MemberModel> members) =>
        new(type.CodeName(), key, type.Name, type.IsValueType, members)
        {
            Description = isRoot ? null : HintParser.DescriptionOf(type.GetAttributes()) ?? DocComments.Summary(type, Context),
            RecordedName = isRoot ? "" : type.RecordedName(),
            IsSealed = type.IsSealed || type.IsValueType,
        };

    /// <summary>Adds what matters only for a record that is a value, and so may have to be rebuilt.</summary>
    private RecordModel AsValue(RecordModel model, RecordMembers record, MemberParser parser)
    {
        var state = new RecordState(record, member => parser.BindingOf(member) != MemberBinding.None);
        LostState lost = new LostStateParser(Context, state).Parse() with
        {
            Subclass = IsVariant ? null : ConcreteSubclasses().FirstOrDefault()?.Name,
        };
        IMethodSymbol? constructor = record.Constructor;
        return model with
        {
            Lost = lost,
            InitialState = lost.IsTotal ? null : FindInitialState(state, parser),
            Unset = ports.Direction == Direction.In ? [.. ParseUnset(state, parser)] : [],
            PrivateConstructor = constructor is null || Context.CanName(constructor) ? null : Accessors.OfConstructor(constructor),
            IgnoredArguments =
            [
                .. record.All().Where(member => member.IsIgnored || member.IsNeverRead).SelectMany(DescribeIgnoredArgument),
            ],
            HasCallback = type.Implements(JsonAttributes.Namespace + ".IJsonOnDeserialized"),
            DeclaredNames = model.Members.Any(member => member.IsExtensionData) ? [.. DeclaredNames(record, parser)] : [],
            HasBase = type.SelfAndBaseTypes().Count() > 1,
            HasPortableBase = type.SelfAndBaseTypes().Skip(1).Concat(type.AllInterfaces).Any(CanBePortType),
        };
    }

    private InitialState? FindInitialState(RecordState state, MemberParser parser)
    {
        // A date may be the same in two objects today, and another in the one that is rebuilt tomorrow.
        bool CanBeCompared(StoredField stored) =>
            Context.CanName(stored.Field.Type)
            && Context.CanName(stored.Field.ContainingType)
            && !stored.Field.Type.Name.StartsWith("Date", StringComparison.Ordinal);

        if (
            type.IsValueType
            || state.HiddenFields.Count == 0
            || !state.HiddenFields.TrueForAll(CanBeCompared)
            || parser.FindCreation() is not { } creation
        )
        {
            return null;
        }

        return new InitialState(creation, [.. state.HiddenFields.Select(stored => Accessors.OfField(stored.Field))]);
    }

    /// <summary>Describes the members to compare. One that cannot be written is left out, unless it is known to be lost.</summary>
    private static IEnumerable<UnsetMember> ParseUnset(RecordState state, MemberParser parser) =>
        state
            .Compared.Keys.Select(member => (Unset: parser.ParseUnset(member), IsLost: state.Compared[member]))
            .Where(one => one.IsLost || one.Unset.Type is not null)
            .Select(one => one.Unset);

    private static IEnumerable<string> DeclaredNames(RecordMembers record, MemberParser parser) =>
        record.All().Where(member => !member.Has(JsonAttributes.ExtensionData)).Select(parser.ParseName);

    private static IEnumerable<IgnoredArgument> DescribeIgnoredArgument(SourceMember member)
    {
        if (member.Argument is { } argument)
        {
            object? value = argument.HasExplicitDefaultValue ? argument.ExplicitDefaultValue : null;
            yield return new IgnoredArgument(argument.Ordinal, Literals.OfConstant(value, argument.Type));
        }
    }

    private static bool CanBePortType(INamedTypeSymbol baseType) =>
        PolymorphismParser.IsPolymorphic(baseType) || (!baseType.IsAbstract && TypeParser.CanBeRecord(baseType));

    private IEnumerable<INamedTypeSymbol> ConcreteSubclasses() => Subclasses.Of(Context, type).Where(subclass => !subclass.IsAbstract);
}
