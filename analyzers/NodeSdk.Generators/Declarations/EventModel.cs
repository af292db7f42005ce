using Microsoft.CodeAnalysis;
using NodeSdk.Checking;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;
using NodeSdk.Values;

namespace NodeSdk.Generators.Declarations;

/// <summary>A record that an application publishes. It gets a schema, and code that writes it as JSON.</summary>
internal sealed record EventModel(string TypeName, string DisplayName, string AssemblyName, string Metadata, PortsModel Data)
    : DeclarationModel(TypeName, DisplayName, AssemblyName, Metadata)
{
    public override string Kind => "EventDeclaration";

    public static DeclarationModel? Parse(ParseContext context, AttributeData attribute)
    {
        INamedTypeSymbol type = context.Node;
        string name = attribute.Text("name") ?? "";
        if (!NodeType.IsId(name) && !attribute.HasErrors())
        {
            context.Fail(Rules.InvalidEvent, attribute.Location("name"), type.Name, NotAnId(name, type));
        }

        var parser = new PortsParser(context, Direction.Out);
        string? fault = type.IsGenericType || type.IsStatic ? "it is generic or static" : parser.FindFault(type)?.TrimEnd('.');
        if (fault is not null)
        {
            context.Fail(Rules.InvalidEvent, type.Locations[0], type.Name, fault);
            return null;
        }

        PortsModel data = parser.ParseValue(type);
        if (context.IsBroken || attribute.HasErrors())
        {
            return null;
        }

        NodeValue metadata = NodeValue.CreateObject(
            ("name", name),
            ("label", attribute.Text("Label") ?? Wording.Humanize(type.Name)),
            ("description", attribute.Text("Description") ?? data.Root.Description),
            ("group", attribute.Text("Group") ?? Wording.Humanize(name.Split(':')[0])),
            ("schema", SchemaEmitter.OfPorts(data, areParameters: false))
        );
        return new EventModel(type.CodeName(), type.ToDisplayString(), context.AssemblyName, metadata.ToJsonString(), data);
    }

    public override void WriteMembers(CodeWriter code)
    {
        var helpers = new HelperMembers();
        code.Line($"public override NodeValue ToJson({TypeName} value) => JsonWriters.ToPlain(ToTypedJson(value));");
        new WriterEmitter(Data, helpers).WriteRecord(code.Gap(), $"private static NodeValue ToTypedJson({TypeName} value)", Data.Root);
        helpers.WriteAll(code);
    }
}
