using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Parsing;
using NodeSdk.Values;

namespace NodeSdk.Generators.Declarations;

/// <summary>An extension's class. It gets a manifest, which a host can read without loading the assembly, and a factory.</summary>
internal sealed record ExtensionModel(string TypeName, string DisplayName, string AssemblyName, string Metadata)
    : DeclarationModel(TypeName, DisplayName, AssemblyName, Metadata)
{
    public const string Attribute = "NodeSdk.Hosting.NodeExtensionAttribute";

    private const int ManifestVersion = 1;

    private static readonly string[] OptionalTextFields = ["Author", "License", "Repository", "Icon"];
    private static readonly string[] ListFields = ["Requires", "Features", "Permissions"];

    public override string Kind => "ExtensionDeclaration";

    public override string AssemblyAttribute => $"GeneratedExtension({Literals.Quote(Metadata)})";

    public static DeclarationModel? Parse(ParseContext context, AttributeData attribute)
    {
        INamedTypeSymbol type = context.Node;
        if (attribute.HasErrors())
        {
            return null;
        }

        if (FindClassFault(context, "IExtension") is { } fault)
        {
            context.Fail(Rules.InvalidExtension, type.Locations[0], type.Name, fault);
        }

        new ExtensionFieldChecker(context, attribute).CheckAll();
        if (context.IsBroken)
        {
            return null;
        }

        string manifest = BuildManifest(context, attribute).ToJsonString();
        return new ExtensionModel(type.CodeName(), type.ToDisplayString(), context.AssemblyName, manifest);
    }

    public override void WriteMembers(CodeWriter code) =>
        code.Line($"public override global::NodeSdk.Hosting.IExtension Create() => new {TypeName}();");

    private static NodeValue BuildManifest(ParseContext context, AttributeData attribute)
    {
        string id = attribute.Text("id") ?? "";
        ObjectBuilder manifest = new()
        {
            { "formatVersion", ManifestVersion },
            { "id", id },
            { "version", attribute.Text("version") },
            { "name", attribute.Text("Name") ?? Wording.Humanize(id) },
        };
        manifest.AddUnlessNull("description", attribute.Text("Description") ?? DocComments.Summary(context.Node, context));
        foreach (string field in OptionalTextFields)
        {
            manifest.AddUnlessNull(field.ToLowerInvariant(), attribute.Text(field));
        }

        string referencedVersion = attribute.AttributeClass!.ContainingAssembly.Identity.Version.ToString(3);
        manifest.Add("nodeSdkVersions", attribute.Text("NodeSdkVersions") ?? $"[{referencedVersion},)");
        foreach (string field in ListFields)
        {
            manifest.Add(field.ToLowerInvariant(), ObjectBuilder.Strings(attribute.Texts(field).Distinct()));
        }

        return manifest.Build();
    }
}
