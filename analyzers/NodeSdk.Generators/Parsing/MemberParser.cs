using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Parses the members of one record. In the root record they are ports.</summary>
/// <param name="ports">The parser of the whole.</param>
/// <param name="record">The record, or null where the members are the parameters or the return value of a method.</param>
/// <param name="isRoot">Whether the members are ports.</param>
internal sealed class MemberParser(PortsParser ports, RecordMembers? record, bool isRoot)
{
    private const string BranchesFrom = "NodeSdk.BranchesFromAttribute";
    private const string ExtraParameters = "NodeSdk.ExtraParametersAttribute";

    /// <summary>The attributes that a code fix offers for a parameter that no graph can set.</summary>
    private const string PortFlags = "Connectable,Configurable";

    /// <summary>Whether the record has its bag of extra parameters or its named branches already. It may have only one.</summary>
    private bool _hasOpenMember;

    private ParseContext Context => ports.Context;

    private ValueMembers Nested => field ??= new ValueMembers(ports, record!);

    private bool IsInput => ports.Direction == Direction.In;

    private bool IsParameterPort => isRoot && IsInput;

    private bool IsOutputPort => isRoot && !IsInput;

    /// <summary>Returns how a member of a value is set when the value is rebuilt.</summary>
    public MemberBinding BindingOf(SourceMember member) => Nested.BindingOf(member);

    /// <inheritdoc cref="ValueMembers.FindCreation"/>
    public string? FindCreation() => Nested.FindCreation();

    /// <summary>Describes a member that is written but never set.</summary>
    public UnsetMember ParseUnset(SourceMember member) =>
        new(member.CodeName, ParseName(member), Nested.FindComparableType(member), Nested.FindPrivateGetter(member));

    /// <summary>Returns the model of a member, or null if it is left out or broken.</summary>
    public MemberModel? Parse(SourceMember member)
    {
        if (!IsIncluded(member))
        {
            return null;
        }

        Context.Use(member.Symbol);
        if (member.Name.Length == 0 || member.Attributes.Any(AttributeArguments.HasErrors))
        {
            Context.MarkBroken();
            return null;
        }

        (Wrapper wrapper, ITypeSymbol? valueType) = Unwrap(member, IsInput ? member.Type : member.DeclaredType);
        if (ParseType(member, wrapper, valueType) is not { } type)
        {
            return null;
        }

        bool isMarkedRequired = RecordMembers.IsRequired(member.Symbol) || ConstraintParser.IsRequired(member);
        if (isMarkedRequired && valueType is { IsReferenceType: true, NullableAnnotation: NullableAnnotation.None })
        {
            // Without nullable annotations, being required is the only way to say that null will not do.
            type = type with { AllowsNull = false };
        }

        // Inside a value, a plain nullable member that was absent cannot be told from one that was null.
        type = new ConstraintParser(Context, member).Apply(type, admitsNullAnyway: !isRoot && wrapper == Wrapper.None);
        var model = new MemberModel(member.CodeName, ParseName(member), type, wrapper) { Hints = HintParser.Parse(Context, member) };
        model = IsInput ? AsInput(model, member, isMarkedRequired) : AsOutput(model, member);
        if (!isRoot)
        {
            return Nested.Complete(model, member, isMarkedRequired);
        }

        if (IsInput)
        {
            CheckPortFlags(model, member);
        }

        return model;
    }

    private static MemberModel AsOutput(MemberModel model, SourceMember member) =>
        model with
        {
            IsRequired = model.Wrapper == Wrapper.None,
            BranchesFrom = model.Wrapper == Wrapper.NamedBranch ? member.Attributes.Find(BranchesFrom).Positional(0) as string ?? "" : null,
        };

    /// <summary>Returns whether a member belongs in the model, and reports one that is needed there but cannot be used.</summary>
    private bool IsIncluded(SourceMember member)
    {
        if (record is null || member.IsTupleElement)
        {
            return true;
        }

        // Within a value, a constructor's parameter that is ignored gets its default, as in System.Text.Json.
        bool mustBeSet = IsInput && ((isRoot && member.Argument is not null) || RecordMembers.IsRequired(member.Symbol));
        if (member.IsIgnored || (IsInput && !isRoot && member.IsNeverRead))
        {
            if (mustBeSet)
            {
                const string Reason = "it is ignored, yet the record cannot be built without it.";
                Context.Fail(Rules.UnsettableParameter, member.Location, member.Name, Reason);
            }

            return false;
        }

        if (FindAccessFault(record, member) is not { } fault)
        {
            return true;
        }

        if (member.IsMarkedAsPort || mustBeSet)
        {
            Context.Fail(Rules.UnsettableParameter, member.Location, member.Name, fault);
        }

        return false;
    }

    private string? FindAccessFault(RecordMembers owner, SourceMember member)
    {
        bool isOpenedOnly = member.Symbol.DeclaredAccessibility != Accessibility.Public && member.Has(JsonAttributes.Include);
        bool isLeftClosed = isOpenedOnly && !member.IsArgument && !member.IsMarkedAsPort && (isRoot || !Nested.CanBeOpened(member));
        if (isLeftClosed || !owner.CanRead(member.Symbol))
        {
            return "it has no public or internal getter.";
        }

        bool canBeSet = isRoot ? member.IsArgument || owner.CanInitialize(member.Symbol) : BindingOf(member) != MemberBinding.None;
        return IsInput && !canBeSet ? "it has no public or internal setter, and no constructor parameter of its name and type." : null;
    }

    /// <summary>
    /// Splits a declared type into its wrapper and its value. A misplaced wrapper is left on, for the type parser to refuse.
    /// </summary>
    private (Wrapper Wrapper, ITypeSymbol? ValueType) Unwrap(SourceMember member, ITypeSymbol type)
    {
        bool mayBeNamedBranches = IsOutputPort && !_hasOpenMember && member.Has(BranchesFrom);
        bool mayBeExtras = IsParameterPort && !_hasOpenMember && member.Has(ExtraParameters);
        return type switch
        {
            INamedTypeSymbol named when mayBeNamedBranches && named.Is("NodeSdk.NamedBranch`1") => (
                Wrapper.NamedBranch,
                named.TypeArguments[0]
            ),
            _ when mayBeExtras && type.Is("NodeSdk.ParameterBag") => (Wrapper.Extras, null),
            INamedTypeSymbol named when named.Is("NodeSdk.Optional`1") => (Wrapper.Optional, named.TypeArguments[0]),
            INamedTypeSymbol named when IsOutputPort && named.Is("NodeSdk.Branch`1") => (Wrapper.Branch, named.TypeArguments[0]),
            _ when IsOutputPort && type.Is("NodeSdk.Branch") => (Wrapper.BareBranch, null),
            _ => (Wrapper.None, type),
        };
    }

    private TypeModel? ParseType(SourceMember member, Wrapper wrapper, ITypeSymbol? type)
    {
        bool isOpen = wrapper is Wrapper.Extras or Wrapper.NamedBranch;
        bool isMarkedOpen = isRoot && member.Has(IsInput ? ExtraParameters : BranchesFrom);
        _hasOpenMember |= isOpen;
        if (isMarkedOpen && !isOpen && type?.Name is not ("ParameterBag" or "NamedBranch"))
        {
            string advice = IsInput ? "[ExtraParameters] is for a ParameterBag." : "[BranchesFrom] is for a NamedBranch<T>.";
            Context.Fail(Rules.UnsupportedType, member.Location, $"'{member.Name}'", member.Type.ShortName(), advice);
            return null;
        }

        if (type is null)
        {
            return wrapper == Wrapper.Extras ? TypeParser.Extras : TypeParser.Boolean;
        }

        if (IsParameterPort && type.Is("NodeSdk.Subgraph") && !member.Has("NodeSdk.ConnectableAttribute"))
        {
            return TypeParser.ParseSubgraph(type);
        }

        AttributeData? numbers = member.Attributes.Find(JsonAttributes.NumberHandling)
            ?? record?.Type.FindAttribute(JsonAttributes.NumberHandling);
        var parser = new TypeParser(ports, member)
        {
            NumberHandling = (JsonNumberHandling)(numbers.Positional(0) as int? ?? 0),
            IsHandlingOfRecord = numbers is not null && !member.Has(JsonAttributes.NumberHandling),
            IsExtensionData = !isRoot && member.Has(JsonAttributes.ExtensionData),
        };
        return parser.Parse(type);
    }

    public string ParseName(SourceMember member)
    {
        AttributeData? naming = member.Attributes.Find("NodeSdk.PortAttribute") is { ConstructorArguments: [_] } port
            ? port
            : member.Attributes.Find(JsonAttributes.PropertyName);
        string name = naming.Positional(0) as string ?? JsonNamingPolicy.CamelCase.ConvertName(member.Name);
        Location? location = naming?.Location("name") ?? member.Location;
        if (isRoot && (name.Length == 0 || name.Any(c => c == '.' || char.IsWhiteSpace(c) || char.IsControl(c))))
        {
            Context.Fail(Rules.InvalidPortName, location, Values.Wording.OneLine(name));
        }
        else if (IsOutputPort && name.Equals("error", StringComparison.OrdinalIgnoreCase))
        {
            Context.Fail(Rules.OutputNamedError, location);
        }

        return name;
    }

    private MemberModel AsInput(MemberModel model, SourceMember member, bool isMarkedRequired)
    {
        bool mayBeAbsent = model.Type.AllowsNull || model.Wrapper == Wrapper.Optional;
        bool isSetLater = !isRoot && BindingOf(member) is MemberBinding.Filled or MemberBinding.PrivateSetter;
        DefaultModel? fallback =
            isMarkedRequired || isSetLater || member.IsTupleElement || model.Wrapper == Wrapper.Extras
                ? null
                : new DefaultParser(Context, member, model).Parse(
                    record?.Type,
                    mayBeAbsent,
                    hasZeroDefault: !isRoot && HasZeroDefault(member)
                );

        // A method's parameter is open to both edges and config, unless it says otherwise.
        bool hasFlag = member.Has("NodeSdk.ConnectableAttribute") || member.Has("NodeSdk.ConfigurableAttribute");
        bool isOpenByDefault = record is null && !hasFlag && model.Wrapper != Wrapper.Extras && !member.Has("NodeSdk.InternalAttribute");
        bool isConfigOnly = model.Type.Scalar == ScalarType.Subgraph || member.Has("NodeSdk.LiteralAttribute");
        return model with
        {
            IsConstructorParameter = member.IsArgument,
            IsInitialized = (!member.IsArgument && !isSetLater) || RecordMembers.IsRequired(member.Symbol),
            IsRequired = isMarkedRequired || (fallback is null && !mayBeAbsent && !isSetLater),
            Default = fallback,
            IsConnectable = isRoot && (member.Has("NodeSdk.ConnectableAttribute") || (isOpenByDefault && !isConfigOnly)),
            IsConfigurable = isRoot && (member.Has("NodeSdk.ConfigurableAttribute") || isOpenByDefault),
            Injected = isRoot ? member.Attributes.Find("NodeSdk.InternalAttribute").Positional(0) as string : null,
            IsLiteral = isRoot && member.Has("NodeSdk.LiteralAttribute"),
            SkipsWhenMissing = isRoot && member.Has("NodeSdk.SkipWhenMissingAttribute"),
            SubgraphInputs = [.. member.Attributes.Find("NodeSdk.SubgraphInputsAttribute")?.Texts("names") ?? []],
        };
    }

    private static bool HasZeroDefault(SourceMember member) => member.IgnoreCondition == JsonIgnoreCondition.WhenWritingDefault;

    /// <summary>Checks that a graph can set each parameter port, and that it cannot set any other member.</summary>
    private void CheckPortFlags(MemberModel model, SourceMember member)
    {
        bool graphCanSetIt = model.IsConnectable || model.IsConfigurable;
        if (!model.IsPort && graphCanSetIt)
        {
            string kind = model.Injected is null ? "ExtraParameters" : "Internal";
            string flag = model.IsConnectable ? "Connectable" : "Configurable";
            Context.Fail(Rules.InvalidInternal, member.Location, member.Name, kind, flag);
        }

        if (!model.IsPort || graphCanSetIt)
        {
            return;
        }

        if (model.IsRequired)
        {
            const string Reason = "it is required, but neither [Connectable] nor [Configurable]. Add either, or both.";
            Context.ReportWithFix(Rules.UnsettableParameter, member.Location, PortFlags, member.Name, Reason);
        }
        else
        {
            Context.ReportWithFix(Rules.ConstantParameter, member.Location, PortFlags, member.Name);
        }
    }
}
