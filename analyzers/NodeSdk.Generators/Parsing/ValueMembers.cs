using System.Text.Json.Serialization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Parsing;

/// <summary>Applies System.Text.Json's rules to the members of a record that is a value, and not a list of ports.</summary>
internal sealed class ValueMembers(PortsParser ports, RecordMembers record)
{
    private const string DefaultValue = "System.ComponentModel.DefaultValueAttribute";

    private ParseContext Context => ports.Context;

    public MemberBinding BindingOf(SourceMember member)
    {
        if (member.IsIgnored || member.IsNeverRead)
        {
            return MemberBinding.None;
        }

        if (member.IsArgument)
        {
            return MemberBinding.Argument;
        }

        if (!record.CanRead(member.Symbol) || (member.Symbol.DeclaredAccessibility != Accessibility.Public && !CanBeOpened(member)))
        {
            return MemberBinding.None;
        }

        if (record.CanInitialize(member.Symbol))
        {
            return MemberBinding.Initializer;
        }

        if (record.IsOpened(member.Symbol) && FindSetter(member) is not null)
        {
            return CanBeOpened(member) ? MemberBinding.PrivateSetter : MemberBinding.None;
        }

        return IsStoredCollection(member) && CanParse(member, Direction.In) ? MemberBinding.Filled : MemberBinding.None;
    }

    /// <summary>Whether a member that only <c>[JsonInclude]</c> brings in has a type that a port can have. It reports one that has not.</summary>
    public bool CanBeOpened(SourceMember member)
    {
        if (
            member.Attributes.Find(JsonAttributes.Include) is not { } include
            || (record.IsOpened(member.Symbol) && CanParse(member, ports.Direction))
        )
        {
            return true;
        }

        Context.Report(Rules.IgnoredJsonAttribute, include.Location(), include.ShortName(), member.Name, "its type has no JSON form.");
        return false;
    }

    /// <summary>Returns a member's type as an output would have it, or null if it cannot be written. Values are compared by that JSON.</summary>
    public TypeModel? FindComparableType(SourceMember member) =>
        ports.Mode == ParseMode.Real && CanParse(member, Direction.Out)
            ? new MemberParser(ports.Writing, record, isRoot: false).Parse(member)?.Type
            : null;

    /// <summary>Adds to a member's model how it is reached, and when it is written.</summary>
    public MemberModel Complete(MemberModel model, SourceMember member, bool isMarkedRequired)
    {
        model = model with
        {
            IsField = member.Symbol is IFieldSymbol && member.Name == member.Symbol.Name,
            Getter = FindPrivateGetter(member),
            HasSetterCode =
                AccessorCode.HasSetterCode(member) && BindingOf(member) is MemberBinding.Initializer or MemberBinding.PrivateSetter,
            IsAssignable = record.CanInitialize(member.Symbol) && !IsInitOnly(member),
            Omission = OmissionOf(member, model, isMarkedRequired),
        };
        if (model.Omission is Omission.WhenNull or Omission.WhenDefault && HasOtherDefault(member))
        {
            // Only a new instance can tell what such a member gets when it is absent.
            string? creation = member.IsArgument || member.Has(DefaultValue) || model.Getter is not null ? null : FindCreation();
            model = model with { Omission = creation is null ? Omission.Never : model.Omission, NewInstance = creation };
        }

        if (ports.Direction == Direction.In)
        {
            model = WithBinding(model, member);
        }
        else if (model.Omission != Omission.Never)
        {
            model = model with { IsRequired = false };
        }

        return member.Attributes.Find(JsonAttributes.ExtensionData) is { } attribute ? AsExtensionData(model, member, attribute) : model;
    }

    /// <summary>Returns what reads a member, or null if generated code can name it.</summary>
    public Accessor? FindPrivateGetter(SourceMember member) =>
        member.IsTupleElement || record.CanNameGetter(member.Symbol) ? null : GetterOf(member);

    private static bool IsInitOnly(SourceMember member) =>
        member.Symbol is IPropertySymbol property && RecordMembers.FindAccessor(property, p => p.SetMethod) is { IsInitOnly: true };

    private static Accessor GetterOf(SourceMember member) =>
        member.Symbol is IPropertySymbol property
            ? Accessors.OfMethod(RecordMembers.FindAccessor(property, p => p.GetMethod)!)
            : Accessors.OfField((IFieldSymbol)member.Symbol);

    private static Accessor? FindSetter(SourceMember member) =>
        member.Symbol switch
        {
            IPropertySymbol property when RecordMembers.FindAccessor(property, p => p.SetMethod) is { } setter => Accessors.OfMethod(
                setter
            ),
            IFieldSymbol declared when !declared.IsReadOnly || !declared.Type.IsMutableCollection() => Accessors.OfField(declared),
            _ => null,
        };

    private MemberModel WithBinding(MemberModel model, SourceMember member)
    {
        MemberBinding binding = BindingOf(member);
        if (binding == MemberBinding.Filled)
        {
            return model with
            {
                IsFilled = true,
                FallbackSetter = FindSetter(member),
                KeepsNull = model.Type.AllowsNull,
                Type = model.Type with { AllowsNull = true },
            };
        }

        // An object initializer cannot follow a call of a private constructor.
        bool followsPrivateConstructor = model.IsInitialized && record.Constructor is { } constructor && !Context.CanName(constructor);
        if (binding == MemberBinding.PrivateSetter || followsPrivateConstructor)
        {
            return model with { IsInitialized = false, Setter = member.IsArgument ? null : FindSetter(member) };
        }

        return model;
    }

    private MemberModel AsExtensionData(MemberModel model, SourceMember member, AttributeData attribute)
    {
        bool holdsAnything = model.Type is { Kind: PortKind.Dictionary, Key: null, Element.Scalar.Json: JsonTypes.Any };
        bool isFirst = record.All().First(other => other.Has(JsonAttributes.ExtensionData)) == member;
        if (!isFirst || model.Wrapper != Wrapper.None || !(holdsAnything || model.Type.Scalar is { Json: JsonTypes.Object }))
        {
            const string Reason = "a record can have one such member: a JsonObject, or a dictionary of JsonElement or object.";
            Context.Report(Rules.IgnoredJsonAttribute, attribute.Location(), attribute.ShortName(), member.Name, Reason);
            return model;
        }

        DefaultModel? fallback = model.IsRequired && ports.Direction == Direction.In ? new DefaultModel("{}", null) : model.Default;
        return model with { IsExtensionData = true, IsRequired = false, Default = fallback };
    }

    /// <summary>Returns when its attribute has a member left out.</summary>
    private static Omission OmissionOf(SourceMember member, MemberModel model, bool isMarkedRequired)
    {
        if (member.IsNeverWritten)
        {
            return Omission.Always;
        }

        bool isConditional = member.IgnoreCondition is JsonIgnoreCondition.WhenWritingNull or JsonIgnoreCondition.WhenWritingDefault;
        if (!isConditional || isMarkedRequired || model.Wrapper != Wrapper.None)
        {
            return Omission.Never;
        }

        if (model.Type.AllowsNull)
        {
            return Omission.WhenNull;
        }

        return model.Type.IsValueType && member.IgnoreCondition == JsonIgnoreCondition.WhenWritingDefault
            ? Omission.WhenDefault
            : Omission.Never;
    }

    /// <summary>Returns the expression that creates the record with nothing set, or null if that needs values.</summary>
    public string? FindCreation()
    {
        SourceMember[] required = [.. record.All().Where(member => RecordMembers.IsRequired(member.Symbol))];
        if (
            record.Constructor is not { Parameters: [] } constructor
            || !Context.CanName(constructor)
            || !required.All(member => member.IsAutoProperty)
        )
        {
            return null;
        }

        return Emit.RecordBuilderEmitter.Construct(record.Type.CodeName(), [], required.Select(member => $"{member.CodeName} = default"));
    }

    /// <summary>Whether an absent member may get anything but null or zero.</summary>
    private bool HasOtherDefault(SourceMember member)
    {
        if (member.Attributes.Find(DefaultValue) is { } attribute)
        {
            return !IsZero(attribute.ConstructorArguments.Length == 1 ? attribute.Positional(0) : "");
        }

        if (member.Argument is { } argument)
        {
            return argument.HasExplicitDefaultValue && !IsZero(argument.ExplicitDefaultValue);
        }

        // What a library's constructor does, or what a property's own code keeps, cannot be seen.
        StoredField? stored = StoredField
            .AllOf(record.Type)
            .FirstOrDefault(one => SymbolEqualityComparer.Default.Equals(one.Declaration, member.Symbol));
        if (stored is null || !Context.IsOwn(member.Symbol))
        {
            return true;
        }

        return IsOther(FieldUses.InitializerOf(member.Symbol))
            || FieldUses
                .Of(Context, stored)
                .Exists(use => use is { Kind: FieldUseKind.Assign, Method.MethodKind: MethodKind.Constructor } && IsOther(use.Value));

        bool IsOther(ExpressionSyntax? value) =>
            value switch
            {
                null or DefaultExpressionSyntax => false,
                PostfixUnaryExpressionSyntax { OperatorToken.Text: "!" } forgiven => IsOther(forgiven.Operand),
                LiteralExpressionSyntax literal => literal.Token.ValueText != "default" && !IsZero(literal.Token.Value),
                _ => true,
            };

        bool IsZero(object? value) =>
            value is null
            || (
                member.Type.OriginalDefinition.SpecialType != SpecialType.System_Nullable_T
                && Literals.ToJson(value, null) is { } json
                && (json == 0 || json == false)
            );
    }

    /// <summary>Whether a member is a mutable collection that its record keeps, and not one that a getter computes.</summary>
    private bool IsStoredCollection(SourceMember member)
    {
        ITypeSymbol type = member.DeclaredType;
        if (type is IArrayTypeSymbol || !type.IsMutableCollection())
        {
            return false;
        }

        if (member.Symbol is IFieldSymbol || member.IsAutoProperty || member.Symbol.IsInReferenceAssembly())
        {
            return true;
        }

        string? returned = AccessorCode.ReturnedName(member);
        return StoredField
            .AllOf(record.Type)
            .Any(stored => Context.IsOwn(member.Symbol) ? stored.Name == returned : stored.IsNamedAfter(member.Name));
    }

    private bool CanParse(SourceMember member, Direction direction) =>
        ports.Succeeds(member.Symbol, direction, trial => new MemberParser(trial, record, isRoot: false).Parse(member));
}

/// <summary>How a member is set when its record is rebuilt from JSON.</summary>
internal enum MemberBinding
{
    None,
    Argument,
    Initializer,
    PrivateSetter,

    /// <summary>It is a collection with no setter, and its content is replaced.</summary>
    Filled,
}
