using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Analyzers;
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
    private const string Id = "[a-z0-9]+(-[a-z0-9]+)*";
    private const string Version = @"[0-9]{1,9}(\.[0-9]{1,9}){0,3}(-[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*)?";
    private const string Range = $@"({Version}|\[{Version}\]|[\[(] *({Version} *, *({Version})?|, *{Version}) *[\])])";

    /// <summary>The host's own routes under /api/ext, and its names for the providers of other nodes.</summary>
    private static readonly string[] ReservedIds = ["status", "workflow-nodes", "core", "host"];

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

        CheckFields(context, attribute);
        string id = attribute.Text("id") ?? "";
        ObjectBuilder manifest = new()
        {
            { "formatVersion", ManifestVersion },
            { "id", id },
            { "version", attribute.Text("version") },
            { "name", attribute.Text("Name") ?? Wording.Humanize(id) },
        };
        manifest.AddUnlessNull("description", attribute.Text("Description") ?? DocComments.Summary(type, context));
        Array.ForEach(["Author", "License", "Repository", "Icon"], field =>
            manifest.AddUnlessNull(field.ToLowerInvariant(), attribute.Text(field))
        );
        manifest.Add(
            "nodeSdkVersions",
            attribute.Text("NodeSdkVersions") ?? $"[{attribute.AttributeClass!.ContainingAssembly.Identity.Version.ToString(3)},)"
        );
        Array.ForEach(["Requires", "Features", "Permissions"], field =>
            manifest.Add(field.ToLowerInvariant(), ObjectBuilder.Strings(attribute.Texts(field).Distinct()))
        );
        return context.IsBroken
            ? null
            : new ExtensionModel(
                type.CodeName(),
                type.ToDisplayString(),
                context.Compilation.AssemblyName ?? "",
                manifest.Build().ToJsonString()
            );
    }

    public override void WriteMembers(CodeWriter code) =>
        code.Line($"public override global::NodeSdk.Hosting.IExtension Create() => new {TypeName}();");

    private static bool Matches(string text, string pattern) => Regex.IsMatch(text, $@"^{pattern}\z");

    private static void CheckFields(ParseContext context, AttributeData attribute)
    {
        Check(
            "id",
            id => Matches(id, Id) && id.Length <= 64 && !ReservedIds.Contains(id),
            _ => $"an id, which is lower-case letters, digits and hyphens, and none of {string.Join(", ", ReservedIds)}",
            isRequired: true
        );
        Check("version", NodeIds.IsVersion, version => $"a semantic version, such as '{NodeIds.RepairVersion(version)}'", isRequired: true);
        Check(
            "Repository",
            url => Uri.TryCreate(url, UriKind.Absolute, out Uri? parsed) && parsed.Scheme is "http" or "https",
            _ => "an http or https address"
        );
        Check("NodeSdkVersions", range => Matches(range, Range), _ => "a NuGet version range, such as '[0.1,2.0)'");
        Check(
            "Requires",
            need => Matches(need, $"{Id}( {Range})?") && need.Split(' ')[0] != attribute.Text("id"),
            _ => "another extension's id, with perhaps a space and a range, such as 'notify [1.0,2.0)'"
        );
        Check(
            "Features",
            feature => Matches(feature, $"{Id}([.:]{Id})*"),
            _ => "the name of a feature, which is lower-case words joined by hyphens, dots or colons"
        );
        Check("Permissions", PermissionUses.All.Contains, permission =>
            $"a permission.{NearestName.SuggestOrList(permission, PermissionUses.All, "There are")}".TrimEnd('.')
        );

        void Check(string field, Func<string, bool> isValid, Func<string, string> expected, bool isRequired = false)
        {
            string? single = attribute.Text(field) ?? (isRequired ? "" : null);
            string[] values = single is null ? attribute.Texts(field) : [single];
            for (int i = 0; i < values.Length; i++)
            {
                if (!isValid(values[i]))
                {
                    context.Fail(
                        Rules.InvalidExtension,
                        attribute.Location(field, single is null ? i : -1),
                        context.Node.Name,
                        $"'{values[i]}' is not {expected(values[i])}"
                    );
                }
            }
        }
    }
}
