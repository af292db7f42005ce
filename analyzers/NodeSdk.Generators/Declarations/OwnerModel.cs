using Microsoft.CodeAnalysis;
using NodeSdk.Checking;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Parsing;
using NodeSdk.Values;

namespace NodeSdk.Generators.Declarations;

/// <summary>A model owner's class. It gets a factory.</summary>
internal sealed record OwnerModel(string TypeName, string DisplayName, string AssemblyName, string Metadata)
    : DeclarationModel(TypeName, DisplayName, AssemblyName, Metadata)
{
    public override string Kind => "OwnerDeclaration";

    public static DeclarationModel? Parse(ParseContext context, AttributeData attribute)
    {
        INamedTypeSymbol type = context.Node;
        string id = attribute.Text("id") ?? "";
        if (attribute.HasErrors())
        {
            return null;
        }

        if (!NodeType.IsId(id))
        {
            context.Fail(Rules.InvalidOwner, attribute.Location("id"), type.Name, NotAnId(id, type));
        }

        if (FindClassFault(context, "IModelOwner") is { } fault)
        {
            context.Fail(Rules.InvalidOwner, type.Locations[0], type.Name, fault);
        }

        if (context.IsBroken)
        {
            return null;
        }

        NodeValue metadata = NodeValue.CreateObject(
            ("id", id),
            ("label", attribute.Text("Label") ?? Wording.Humanize(type.Name)),
            ("description", attribute.Text("Description") ?? DocComments.Summary(type, context))
        );
        return new OwnerModel(type.CodeName(), type.ToDisplayString(), context.AssemblyName, metadata.ToJsonString());
    }

    public override void WriteMembers(CodeWriter code) => code.Line($"public override {TypeName} Create() => new();");
}
