using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Decides whether a type has its plain form in JSON, which follows from its members, or another. A <c>[JsonConverter]</c> by itself
/// counts only if the plain form would lose something. So a type whose plain form is in users' files and graphs keeps that form.
/// </summary>
internal sealed class FormChooser(PortsParser ports)
{
    private const string Vogen = "Vogen.ValueObjectAttribute";

    private ParseContext Context => ports.Context;

    /// <summary>Returns the converter that applies to a type, or to one member's use of it, and reports one that does not.</summary>
    public ChosenConverter? FindConverter(ITypeSymbol type, SourceMember member, bool isWholeMember)
    {
        if (ports.Mode == ParseMode.PlainForm)
        {
            return null;
        }

        return (isWholeMember ? FindDeclared(type, member.Attributes, member.Name, member) : null)
            ?? FindRegistered(type)
            ?? (FindValueObjectType(type) is null ? FindDeclared(type, type.GetAttributes(), type.Name, member) : null);
    }

    /// <summary>Returns the converter for a record that is a key. Its plain form cannot be a name, so its converter always applies.</summary>
    public ChosenConverter? FindKeyConverter(ITypeSymbol type, SourceMember member)
    {
        bool hasOtherForm = ports.Mode == ParseMode.PlainForm || FindRegistered(type) is not null || FindValueObjectType(type) is not null;
        if (
            !hasOtherForm
            && ConverterParser.FindJsonConverter(type.GetAttributes()) is { } attribute
            && ConverterParser.FindFault(Context, attribute, type) is null
        )
        {
            return new ChosenConverter(attribute, type.FindAttribute(RegisteredConverters.Attribute)?.Text("Schema"));
        }

        return FindConverter(type, member, isWholeMember: false);
    }

    /// <summary>Returns the converter that applies to every use of a type, without reporting anything.</summary>
    public ConverterForm? FindConverterOfType(ITypeSymbol type)
    {
        ChosenConverter? chosen = FindRegistered(type) ?? FindDeclared(type, type.GetAttributes(), type.Name, member: null);
        return chosen is null ? null : ConverterParser.Parse(Context, chosen.Attribute, type, chosen.Schema);
    }

    /// <summary>Returns the type that a value object of Vogen wraps, or null for any other type.</summary>
    public ITypeSymbol? FindValueObjectType(ITypeSymbol type)
    {
        if (type.FindAttribute(Vogen + "`1") is { } generic)
        {
            return generic.AttributeClass!.TypeArguments[0];
        }

        if (type.FindAttribute(Vogen) is not { } attribute)
        {
            return null;
        }

        AttributeData? defaults = type.ContainingAssembly.FindAttribute("Vogen.VogenDefaultsAttribute");
        return attribute.Positional(0) as ITypeSymbol
            ?? defaults.Positional(0) as ITypeSymbol
            ?? Context.Compilation.GetSpecialType(SpecialType.System_Int32);
    }

    /// <summary>Lists the public instances of a value object: its static fields, and those that <c>[Instance]</c> will add.</summary>
    public static IEnumerable<string> NamedInstancesOf(ITypeSymbol type)
    {
        IEnumerable<string> added = type.GetAttributes()
            .Where(attribute => attribute.AttributeClass.Is("Vogen.InstanceAttribute"))
            .Select(attribute => attribute.Positional(0))
            .OfType<string>();
        IEnumerable<string> declared = type.GetMembers()
            .OfType<IFieldSymbol>()
            .Where(one => one is { IsStatic: true, DeclaredAccessibility: Accessibility.Public })
            .Where(one => SymbolEqualityComparer.Default.Equals(one.Type, type))
            .Select(one => one.Name);
        return added.Union(declared).Select(Literals.Identifier);
    }

    /// <summary>Whether a type is to be a string that it parses itself, because it has no other form that keeps all of it.</summary>
    public bool IsParsable(ITypeSymbol type, SourceMember member) =>
        ports.Mode != ParseMode.PlainForm
        && type is INamedTypeSymbol named
        && named.AllInterfaces.Any(contract =>
            contract.Is("System.IParsable`1") && SymbolEqualityComparer.Default.Equals(contract.TypeArguments[0], type)
        )
        && HasOwnText(named)
        && !ports.HasWholePlainForm(type, member);

    private static bool HasOwnText(INamedTypeSymbol type) =>
        type.Implements("System.IFormattable")
        || type.SelfAndBaseTypes()
            .SelectMany(owner => owner.GetMembers("ToString"))
            .Any(member => member is IMethodSymbol { IsOverride: true } method && !method.IsCompilerGenerated());

    private ChosenConverter? FindRegistered(ITypeSymbol type)
    {
        // ConverterAnalyzer reports an attribute that has a fault.
        return
            RegisteredConverters.Find(Context.Compilation, type) is { } attribute
            && ConverterParser.FindFault(Context, attribute, type) is null
            ? new ChosenConverter(attribute, attribute.Text("Schema"))
            : null;
    }

    private ChosenConverter? FindDeclared(ITypeSymbol type, IEnumerable<AttributeData> attributes, string owner, SourceMember? member)
    {
        if (ConverterParser.FindJsonConverter(attributes) is not { } attribute)
        {
            return null;
        }

        if (ConverterParser.FindFault(Context, attribute, type) is { } fault)
        {
            if (member is not null)
            {
                string advice = "Give the type a converter with [assembly: NodeConverter].";
                Context.Report(Rules.IgnoredJsonAttribute, attribute.Location(), attribute.ShortName(), owner, $"{fault}. {advice}");
            }

            return null;
        }

        AttributeData? optIn = attributes.Find(RegisteredConverters.Attribute);
        if (optIn is not null || !ports.HasWholePlainForm(type, member))
        {
            return new ChosenConverter(attribute, optIn?.Text("Schema"));
        }

        if (member is not null)
        {
            string converter = ConverterParser.ConverterOf(attribute)?.ShortName() ?? "...";
            string opting = attribute.Location() is null
                ? $"[assembly: NodeConverter(typeof({type.ShortName()}), typeof({converter}))]"
                : "[NodeConverter] beside it";
            Context.Report(Rules.UnappliedConverter, attribute.Location(), attribute.ShortName(), owner, opting);
        }

        return null;
    }
}

/// <summary>An attribute that names the converter to use, with the schema that was given for it.</summary>
internal sealed record ChosenConverter(AttributeData Attribute, string? Schema);
