using Microsoft.CodeAnalysis;
using NodeSdk.Checking;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;
using NodeSdk.Values;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reads and checks the arguments of <c>[NodeProcessor]</c>.</summary>
internal sealed class MetadataParser(ParseContext context, AttributeData attribute)
{
    private static readonly string[] OwnPackages =
    [
        "NodeSdk.Nodes",
        "NodeSdk.Hosting",
        "NodeSdk.AspNetCore",
        "NodeSdk.EntityFrameworkCore",
        "NodeSdk.AI",
    ];

    private static readonly string[] RequiredArguments = ["Id", "Category"];

    private ISymbol Node => context.Subject;

    /// <summary>The node's name in C#, without the suffix of an asynchronous method.</summary>
    private string BareName => Node is IMethodSymbol { Name: [_, .., 'A', 's', 'y', 'n', 'c'] name } ? name[..^"Async".Length] : Node.Name;

    public NodeMetadata Parse()
    {
        if (attribute.HasErrors())
        {
            context.MarkBroken();
            return new NodeMetadata("", "", "", "", "", "");
        }

        CheckPresence();
        Category category = ParseCategory();
        AttributeData? obsolete = Node.FindAttribute("System.ObsoleteAttribute");
        string label = attribute.Text("Label") ?? HintParser.LabelOf(Node.GetAttributes()) ?? Wording.Humanize(BareName);
        return new NodeMetadata(
            ParseId(),
            ParseVersion(),
            category.Name,
            label,
            attribute.Text("Icon") ?? category.Icon,
            ParseColor(context, attribute) ?? category.Color
        )
        {
            Description = attribute.Text("Description")
                ?? HintParser.DescriptionOf(Node.GetAttributes())
                ?? DocComments.Summary(Node, context),
            Tags = ParseTags(),
            Aliases = ParseAliases(),
            DocsUrl = ParseDocsUrl(),
            Shape = ParseShape(),
            SupportedShapes = [.. attribute.Texts("SupportedShapes")],
            IsUnsafeToRepeat = attribute.Named("UnsafeToRepeat") is true,
            IsPure = ParsePure(),
            NeverRuns = attribute.Named("NeverRuns") is true,
            IsDeprecated = obsolete is not null,
            DeprecationMessage = obsolete.Positional(0) as string,
        };
    }

    public static string? ParseColor(ParseContext context, AttributeData attribute)
    {
        string? color = attribute.Text("Color");
        if (color is null || NodeIds.IsColor(color))
        {
            return color;
        }

        string? repaired = NodeIds.IsColor("#" + color) ? "#" + color : null;
        context.ReportWithFix(Rules.InvalidColor, attribute.Location("Color"), repaired, color);
        return null;
    }

    private bool ParsePure()
    {
        bool isPure = attribute.Named("Pure") is true;
        if (isPure && attribute.Named("UnsafeToRepeat") is true)
        {
            const string Message = "A node that is Pure has no effect, so it cannot also be UnsafeToRepeat. Remove one.";
            context.Report(Rules.InvalidMetadata, attribute.Location("Pure"), Message);
        }

        return isPure;
    }

    private void CheckPresence()
    {
        string[] missing = [.. RequiredArguments.Where(name => string.IsNullOrWhiteSpace(attribute.Text(name)))];
        if (missing.Length > 0)
        {
            string names = string.Join(" and no ", missing).ToLowerInvariant();
            context.Fail(Rules.MissingIdOrCategory, attribute.Location(missing[0]), Node.Name, names, Repair(attribute.Text("Id") ?? ""));
        }
    }

    private string ParseId()
    {
        string id = attribute.Text("Id") ?? "";
        if (!string.IsNullOrWhiteSpace(id))
        {
            CheckId(id, "Id", item: -1);
        }

        return id;
    }

    private EquatableArray<string> ParseAliases()
    {
        string[] aliases = attribute.Texts("Aliases");
        for (int i = 0; i < aliases.Length; i++)
        {
            CheckId(aliases[i], "Aliases", i);
        }

        return new(aliases);
    }

    private void CheckId(string id, string argument, int item)
    {
        if (!NodeType.IsId(id))
        {
            context.MarkBroken();
            string repaired = Repair(id);
            string fault = id.Contains(':') ? "is malformed" : "has no namespace";
            context.ReportWithFix(Rules.MalformedId, attribute.Location(argument, item), repaired, id, fault, repaired);
        }
        else if (id.StartsWith("core:", StringComparison.Ordinal) && !OwnPackages.Contains(context.Compilation.AssemblyName))
        {
            string repaired = Repair(id["core:".Length..]);
            context.ReportWithFix(Rules.ReservedNamespace, attribute.Location(argument, item), repaired, id, repaired);
        }
    }

    private string Repair(string id)
    {
        string owner = Node.ContainingNamespace.IsGlobalNamespace ? context.AssemblyName : Node.ContainingNamespace.ToDisplayString();
        string repaired = NodeIds.RepairId(id, owner.Split('.')[0], BareName);
        return repaired.StartsWith("core:", StringComparison.Ordinal) ? "my-" + repaired : repaired;
    }

    private Category ParseCategory()
    {
        string name = attribute.Text("Category") ?? "";
        IEnumerable<Category> known = Categories.Of(context.Compilation);
        if (known.FirstOrDefault(category => category.Name == name) is { } found)
        {
            return found;
        }

        if (!string.IsNullOrWhiteSpace(name))
        {
            string nearest = NearestName.Find(name, known.Select(category => category.Name)) ?? "custom";
            context.ReportWithFix(Rules.UnknownCategory, attribute.Location("Category"), nearest, name, nearest);
        }

        Category custom = known.First(category => category.Name == "custom");
        return custom with { Name = name };
    }

    private string ParseVersion()
    {
        string version = attribute.Text("Version") ?? NodeIds.DefaultVersion;
        if (!NodeIds.IsVersion(version))
        {
            context.MarkBroken();
            string repaired = NodeIds.RepairVersion(version);
            context.ReportWithFix(Rules.InvalidVersion, attribute.Location("Version"), repaired, version, repaired);
        }

        return version;
    }

    private EquatableArray<string> ParseTags()
    {
        string[] tags = attribute.Texts("Tags");
        for (int i = 0; i < tags.Length; i++)
        {
            string? problem = tags[i] switch
            {
                string tag when string.IsNullOrWhiteSpace(tag) => "is blank. Remove it.",
                string tag when tag != tag.Trim() || tag.Any(char.IsControl) =>
                    "has white space at an end, or a control character. Remove that.",
                string tag when tag.Contains(',') => "holds a comma. Give each tag as a string of its own.",
                string tag when tags.Take(i).Contains(tag, StringComparer.OrdinalIgnoreCase) => "is given twice. Remove one.",
                _ => null,
            };
            if (problem is not null)
            {
                context.Report(Rules.InvalidTag, attribute.Location("Tags", i), Wording.OneLine(tags[i]), problem);
            }
        }

        return new(tags);
    }

    /// <summary>
    /// Reads the address of the node's documentation. Editors link to it, so it must not be <c>javascript:</c> or the like.
    /// </summary>
    private string? ParseDocsUrl()
    {
        string? url = attribute.Text("DocsUrl");
        if (url is null || NodeIds.IsWebAddress(url))
        {
            return url;
        }

        context.Report(
            Rules.InvalidMetadata,
            attribute.Location("DocsUrl"),
            $"DocsUrl must be an absolute http or https address, not '{url}'."
        );
        return null;
    }

    private string? ParseShape()
    {
        string? shape = attribute.Text("Shape");
        if (shape is not null && attribute.Texts("SupportedShapes") is { Length: > 0 } supported && !supported.Contains(shape))
        {
            context.Report(
                Rules.InvalidMetadata,
                attribute.Location("Shape"),
                $"The shape '{shape}' is not among the node's SupportedShapes. Add it there."
            );
        }

        return shape;
    }
}
