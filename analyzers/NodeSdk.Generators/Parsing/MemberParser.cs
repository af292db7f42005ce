using System.Text.Json;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Parses the members of one record. In the root record they are ports.</summary>
internal sealed class MemberParser(PortsParser ports, RecordMembers record, bool isRoot)
{
    private const string BranchesFrom = "NodeSdk.BranchesFromAttribute";

    /// <summary>The attributes that a code fix offers for a parameter that no graph can set.</summary>
    private const string PortFlags = "Connectable,Configurable";

    /// <summary>A record has room for one bag of extra parameters, or one set of named branches.</summary>
    private bool _hasOpenMember;

    private ParseContext Context => ports.Context;

    private bool IsInput => ports.Direction == Direction.In;

    /// <summary>Null for a member that is left out, or broken.</summary>
    public MemberModel? Parse(SourceMember member)
    {
        if (!IsIncluded(member))
        {
            return null;
        }

        Context.Use(member.Symbol);
        if (member.Name.Length == 0 || member.Attributes.Any(AttributeArguments.HasErrors))
        {
            Context.Abandon();
            return null;
        }

        (Wrapper wrapper, ITypeSymbol? valueType) = Unwrap(member, IsInput ? member.Type : SourceMember.TypeOf(member.Symbol));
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
        var model = new MemberModel(Literals.Identifier(member.Name), ParseName(member), type, wrapper)
        {
            Hints = HintParser.Parse(Context, member),
        };
        return IsInput
            ? AsInput(model, member, isMarkedRequired)
            : model with
            {
                IsRequired = wrapper == Wrapper.None,
                BranchesFrom = wrapper == Wrapper.NamedBranch ? member.Attributes.Find(BranchesFrom).Positional(0) as string ?? "" : null,
            };
    }

    private bool IsIncluded(SourceMember member)
    {
        bool mustBeSet = IsInput && (member.Argument is not null || RecordMembers.IsRequired(member.Symbol));
        string? fault = member switch
        {
            { IsIgnored: true } => mustBeSet ? "it is ignored, yet the record cannot be built without it." : null,
            _ when !record.CanRead(member.Symbol) => "it has no public or internal getter.",
            { Argument: null } when IsInput && !record.CanInitialize(member.Symbol) =>
                "it has no public or internal setter, and no constructor parameter of its name and type.",
            _ => "",
        };
        if (fault is { Length: > 0 } && (member.IsMarkedAsPort || mustBeSet))
        {
            Context.Fail(Rules.UnsettableParameter, member.Location, member.Name, fault);
        }

        return fault is "";
    }

    /// <summary>A wrapper where none may stand is left on, for the type parser to refuse.</summary>
    private (Wrapper, ITypeSymbol?) Unwrap(SourceMember member, ITypeSymbol type) =>
        type switch
        {
            INamedTypeSymbol named
                when isRoot && !IsInput && !_hasOpenMember && named.Is("NodeSdk.NamedBranch`1") && member.Has(BranchesFrom) => (
                Wrapper.NamedBranch,
                named.TypeArguments[0]
            ),
            _ when isRoot
                    && IsInput
                    && !_hasOpenMember
                    && type.Is("NodeSdk.ParameterBag")
                    && member.Has("NodeSdk.ExtraParametersAttribute") => (Wrapper.Extras, null),
            INamedTypeSymbol named when named.Is("NodeSdk.Optional`1") => (Wrapper.Optional, named.TypeArguments[0]),
            INamedTypeSymbol named when isRoot && !IsInput && named.Is("NodeSdk.Branch`1") => (Wrapper.Branch, named.TypeArguments[0]),
            _ when isRoot && !IsInput && type.Is("NodeSdk.Branch") => (Wrapper.BareBranch, null),
            _ => (Wrapper.None, type),
        };

    private TypeModel? ParseType(SourceMember member, Wrapper wrapper, ITypeSymbol? type)
    {
        _hasOpenMember |= wrapper is Wrapper.Extras or Wrapper.NamedBranch;
        if (
            isRoot
            && wrapper is not (Wrapper.Extras or Wrapper.NamedBranch)
            && member.Has(IsInput ? "NodeSdk.ExtraParametersAttribute" : BranchesFrom)
            && type?.Name is not ("ParameterBag" or "NamedBranch")
        )
        {
            Context.Fail(
                Rules.UnsupportedType,
                member.Location,
                $"'{member.Name}'",
                member.Type.ShortName(),
                IsInput ? "[ExtraParameters] is for a ParameterBag." : "[BranchesFrom] is for a NamedBranch<T>."
            );
            return null;
        }

        return type is null
            ? wrapper == Wrapper.Extras
                ? TypeParser.Extras
                : TypeParser.Boolean
            : isRoot && IsInput && type.Is("NodeSdk.Subgraph") && !member.Has("NodeSdk.ConnectableAttribute")
                ? TypeParser.ParseSubgraph(type)
                : new TypeParser(ports, member).Parse(type);
    }

    private string ParseName(SourceMember member)
    {
        AttributeData? naming = member.Attributes.Find("NodeSdk.PortAttribute") is { ConstructorArguments: [_] } port
            ? port
            : member.Attributes.Find("System.Text.Json.Serialization.JsonPropertyNameAttribute");
        string name = naming.Positional(0) as string ?? JsonNamingPolicy.CamelCase.ConvertName(member.Name);
        Location? location = naming?.Location("name") ?? member.Location;
        if (isRoot && (name.Length == 0 || name.Any(c => c == '.' || char.IsWhiteSpace(c) || char.IsControl(c))))
        {
            Context.Fail(Rules.InvalidPortName, location, Values.Wording.OneLine(name));
        }
        else if (isRoot && !IsInput && name.Equals("error", StringComparison.OrdinalIgnoreCase))
        {
            Context.Fail(Rules.OutputNamedError, location);
        }

        return name;
    }

    private MemberModel AsInput(MemberModel model, SourceMember member, bool isMarkedRequired)
    {
        bool mayBeAbsent = model.Type.AllowsNull || model.Wrapper == Wrapper.Optional;
        DefaultModel? fallback =
            isMarkedRequired || model.Wrapper == Wrapper.Extras
                ? null
                : new DefaultParser(Context, member, model).Parse(record.Constructor!, mayBeAbsent);
        model = model with
        {
            IsConstructorParameter = member.Argument is not null,
            IsInitialized = member.Argument is null || RecordMembers.IsRequired(member.Symbol),
            IsRequired = isMarkedRequired || (fallback is null && !mayBeAbsent),
            Default = fallback,
            IsConnectable = isRoot && member.Has("NodeSdk.ConnectableAttribute"),
            IsConfigurable = isRoot && member.Has("NodeSdk.ConfigurableAttribute"),
            Injected = isRoot ? member.Attributes.Find("NodeSdk.InternalAttribute").Positional(0) as string : null,
            IsLiteral = isRoot && member.Has("NodeSdk.LiteralAttribute"),
            SkipsWhenMissing = isRoot && member.Has("NodeSdk.SkipWhenMissingAttribute"),
            SubgraphInputs = [.. member.Attributes.Find("NodeSdk.SubgraphInputsAttribute")?.Texts("names") ?? []],
        };
        if (!model.IsPort)
        {
            if (model.IsConnectable || model.IsConfigurable)
            {
                Context.Fail(
                    Rules.InvalidInternal,
                    member.Location,
                    member.Name,
                    model.Injected is null ? "ExtraParameters" : "Internal",
                    model.IsConnectable ? "Connectable" : "Configurable"
                );
            }
        }
        else if (isRoot && model is { IsConnectable: false, IsConfigurable: false, IsRequired: true })
        {
            Context.ReportWithFix(
                Rules.UnsettableParameter,
                member.Location,
                PortFlags,
                member.Name,
                "it is required, but neither [Connectable] nor [Configurable]. Add either, or both."
            );
        }
        else if (isRoot && model is { IsConnectable: false, IsConfigurable: false })
        {
            Context.ReportWithFix(Rules.ConstantParameter, member.Location, PortFlags, member.Name);
        }

        return model;
    }
}
