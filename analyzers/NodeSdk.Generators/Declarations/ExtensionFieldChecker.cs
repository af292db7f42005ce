using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Analyzers;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Parsing;
using NodeSdk.Values;

namespace NodeSdk.Generators.Declarations;

/// <summary>Checks the arguments of <c>[NodeExtension]</c>, and reports each wrong one where it stands.</summary>
internal sealed class ExtensionFieldChecker(ParseContext context, AttributeData attribute)
{
    private const int MaxIdLength = 64;
    private const string Id = "[a-z0-9]+(-[a-z0-9]+)*";
    private const string Version = @"[0-9]{1,9}(\.[0-9]{1,9}){0,3}(-[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*)?";
    private const string Range = $@"({Version}|\[{Version}\]|[\[(] *({Version} *, *({Version})?|, *{Version}) *[\])])";

    /// <summary>The host's own routes under /api/ext, and its names for the providers of other nodes.</summary>
    private static readonly string[] ReservedIds = ["status", "workflow-nodes", "core", "host"];

    public void CheckAll()
    {
        string reserved = string.Join(", ", ReservedIds);
        Check("id", IsId, _ => $"an id, which is lower-case letters, digits and hyphens, and none of {reserved}", isRequired: true);
        Check("version", NodeIds.IsVersion, version => $"a semantic version, such as '{NodeIds.RepairVersion(version)}'", isRequired: true);
        Check("Repository", NodeIds.IsWebAddress, _ => "an http or https address");
        Check("NodeSdkVersions", IsRange, _ => "a NuGet version range, such as '[0.1,2.0)'");
        Check("Requires", IsRequirement, _ => "another extension's id, with perhaps a space and a range, such as 'notify [1.0,2.0)'");
        Check("Features", IsFeature, _ => "the name of a feature, which is lower-case words joined by hyphens, dots or colons");
        Check("Permissions", PermissionUses.All.Contains, SuggestPermission);
    }

    private static bool Matches(string text, string pattern) => Regex.IsMatch(text, $@"^{pattern}\z");

    private static bool IsId(string text) => Matches(text, Id) && text.Length <= MaxIdLength && !ReservedIds.Contains(text);

    private static bool IsRange(string text) => Matches(text, Range);

    private static bool IsFeature(string text) => Matches(text, $"{Id}([.:]{Id})*");

    private static string SuggestPermission(string given) =>
        $"a permission.{NearestName.SuggestOrList(given, PermissionUses.All, "There are")}".TrimEnd('.');

    private bool IsRequirement(string text) => Matches(text, $"{Id}( {Range})?") && text.Split(' ')[0] != attribute.Text("id");

    /// <summary>Checks a field that is one text or a list of them. <paramref name="expected"/> says what a wrong value should be.</summary>
    private void Check(string field, Func<string, bool> isValid, Func<string, string> expected, bool isRequired = false)
    {
        string? single = attribute.Text(field);
        if (single is not null || isRequired)
        {
            CheckValue(single ?? "", item: -1);
            return;
        }

        string[] items = attribute.Texts(field);
        for (int i = 0; i < items.Length; i++)
        {
            CheckValue(items[i], i);
        }

        void CheckValue(string value, int item)
        {
            if (!isValid(value))
            {
                string fault = $"'{value}' is not {expected(value)}";
                context.Fail(Rules.InvalidExtension, attribute.Location(field, item), context.Node.Name, fault);
            }
        }
    }
}
