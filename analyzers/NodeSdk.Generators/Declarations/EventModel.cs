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
        (INamedTypeSymbol type, string name) = (context.Node, attribute.Text("name") ?? "");
        if (!NodeType.IsId(name) && !attribute.HasErrors())
        {
            context.Fail(Rules.InvalidEvent, attribute.Location("name"), type.Name, NotAnId(name, type));
        }

        var parser = new PortsParser(context, Direction.Out);
        if ((type.IsGenericType || type.IsStatic ? "it is generic or static" : parser.FindFault(type)?.TrimEnd('.')) is { } fault)
        {
            context.Fail(Rules.InvalidEvent, type.Locations[0], type.Name, fault);
            return null;
        }

        PortsModel data = parser.ParseValue(type);
        return context.IsBroken || attribute.HasErrors()
            ? null
            : new EventModel(
                type.CodeName(),
                type.ToDisplayString(),
                context.Compilation.AssemblyName ?? "",
                NodeValue
                    .CreateObject(
                        ("name", name),
                        ("label", attribute.Text("Label") ?? Wording.Humanize(type.Name)),
                        ("description", attribute.Text("Description") ?? data.Root.Description),
                        ("group", attribute.Text("Group") ?? Wording.Humanize(name.Split(':')[0])),
                        ("schema", SchemaEmitter.OfPorts(data, areParameters: false))
                    )
                    .ToJsonString(),
                data
            );
    }

    public override void WriteMembers(CodeWriter code)
    {
        var methods = new Methods();
        new WriterEmitter(Data, methods).WriteRecord(code, $"public override NodeValue ToJson({TypeName} value)", Data.Root);
        methods.WriteAll(code);
    }
}
