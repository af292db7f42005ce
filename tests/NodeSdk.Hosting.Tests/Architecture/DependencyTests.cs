namespace NodeSdk.Hosting.Tests.Architecture;

/// <summary>Holds the source to the directions that docs/architecture.md draws.</summary>
public sealed class DependencyTests
{
    private const int MaxGrants = 10;

    /// <summary>A package may refer only to packages in earlier rows.</summary>
    private static readonly string[][] PackageLayers =
    [
        ["NodeSdk", "NodeSdk.Templates"],
        ["NodeSdk.Nodes", "NodeSdk.CommandLine", "NodeSdk.Testing"],
        ["NodeSdk.Hosting"],
        ["NodeSdk.AspNetCore", "NodeSdk.EntityFrameworkCore", "NodeSdk.Postgres"],
        ["NodeSdk.AI", "NodeSdk.Editor"],
        ["NodeSdk.Tool"],
    ];

    /// <summary>A folder of the host may use only folders in its own row and earlier ones.</summary>
    private static readonly string[][] HostLayers =
    [
        ["Storage", "Loading"],
        ["Memory", "Variables", "Models"],
        ["Deployments"],
        ["Runs"],
        ["Triggers"],
        ["Workflows"],
        ["Events", "Importing", "Http"],
    ];

    /// <summary>The top of the package puts the host together, and extensions both add to the host and call it.</summary>
    private static readonly string[] OutsideHostLayers = ["", "Extensions"];

    private static readonly string[] ServerPackages = ["NodeSdk.Hosting", "NodeSdk.Postgres", "NodeSdk.AspNetCore", "NodeSdk.AI"];

    private static IEnumerable<Use> ServerUses => ServerPackages.SelectMany(name => Package.Named(name).Uses);

    [Fact]
    public void Packages_refer_only_to_lower_layers()
    {
        var references = (
            from package in Package.All
            from path in package.Items("ProjectReference")
            where path.StartsWith("../NodeSdk", StringComparison.Ordinal)
            select (From: package.Name, To: Path.GetFileNameWithoutExtension(path))
        ).ToList();

        Assert.Contains(("NodeSdk.Hosting", "NodeSdk.Nodes"), references);
        Assert.DoesNotContain(references, reference => LayerOf(PackageLayers, reference.To) >= LayerOf(PackageLayers, reference.From));
    }

    [Fact]
    public void The_core_package_depends_on_logging_abstractions_alone() =>
        Assert.Equal(["Microsoft.Extensions.Logging.Abstractions"], Package.Named("NodeSdk").Items("PackageReference"));

    [Fact]
    public void At_most_ten_grants_of_internals_go_to_shipped_packages()
    {
        string[] shipped = [.. Package.All.Select(package => package.Name)];
        string[] grants =
        [
            .. from package in Package.All
            from friend in package.Items("InternalsVisibleTo")
            where shipped.Contains(friend)
            select $"{package.Name} to {friend}",
        ];

        Assert.Contains("NodeSdk to NodeSdk.Hosting", grants);
        Assert.True(grants.Length <= MaxGrants, string.Join("\n", grants));
        Assert.DoesNotContain("NodeSdk to NodeSdk.Nodes", grants);
        Assert.DoesNotContain(Package.All.SelectMany(package => package.SourceFiles), file =>
            File.ReadAllText(file).Contains("InternalsVisibleTo(", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_folders_of_the_host_use_only_lower_layers()
    {
        var crossings = (
            from use in Package.Named("NodeSdk.Hosting").Uses
            let file = use.Type.Locations.FirstOrDefault()?.SourceTree?.FilePath
            where file is not null && !use.Type.IsTupleType && !use.Type.IsAnonymousType
            let target = Package.FolderOf(file)
            where !OutsideHostLayers.Contains(use.Folder) && !OutsideHostLayers.Contains(target)
            select (Use: use, Target: target)
        ).ToList();

        Assert.Contains(crossings, crossing => crossing is { Use.Folder: "Triggers", Target: "Runs" });
        AssertNone(
            from crossing in crossings
            where LayerOf(HostLayers, crossing.Target) > LayerOf(HostLayers, crossing.Use.Folder)
            select crossing.Use
        );
    }

    [Fact]
    public void The_host_reaches_the_runtime_only_through_supervision()
    {
        string[] runtimeNamespaces = ["NodeSdk.Running", "NodeSdk.Planning", "NodeSdk.Nesting"];
        string[] runtimeTypes = ["RunState", "RunFrame", "NodeStep", "Slot", "ParameterSlots", "OutputSlots", "FrameJournal"];
        bool IsRuntime(Microsoft.CodeAnalysis.ITypeSymbol? type) =>
            type?.ContainingAssembly?.Name == "NodeSdk"
            && (runtimeTypes.Contains(type.Name) || runtimeNamespaces.Contains(type.ContainingNamespace.ToString()));

        Use[] uses = [.. ServerPackages.Except(["NodeSdk.AI"]).SelectMany(name => Package.Named(name).Uses)];

        Assert.Contains(uses, use => use.Type.Name == "SupervisedGraph");
        AssertNone(uses.Where(use => IsRuntime(use.Type) || IsRuntime((use.Symbol as Microsoft.CodeAnalysis.IPropertySymbol)?.Type)));
    }

    [Fact]
    public void Only_stores_and_databases_run_SQL()
    {
        string[] statements = ["ExecuteAsync", "QueryAsync", "FindAsync", "Run", "ReadAsync", "WriteAsync"];
        string[] allowedEndings = ["Store", "Database", "Schema", "Session", "Migration"];
        Use[] calls =
        [
            .. ServerUses.Where(use =>
                use.Type.Name is "Database" or "DbSession" or "PostgresDatabase" && statements.Contains(use.Symbol.Name)
            ),
        ];

        Assert.Contains(calls, call => call.InType == "TicketStore");
        AssertNone(calls.Where(call => !allowedEndings.Any(ending => call.InType.EndsWith(ending, StringComparison.Ordinal))));
    }

    [Fact]
    public void Only_the_run_store_and_its_transitions_set_the_status_of_a_run()
    {
        Use[] changes = [.. ServerUses.Where(use => use is { IsAssigned: true, Symbol.Name: "Status", Type.Name: "WorkflowRun" })];

        Assert.Equal(["RunStore", "RunTransitions"], changes.Select(change => change.InType).Distinct().Order());
    }

    private static int LayerOf(string[][] layers, string name)
    {
        int layer = Array.FindIndex(layers, row => row.Contains(name));
        Assert.True(layer >= 0, $"Give '{name}' a layer, here and in docs/architecture.md.");
        return layer;
    }

    private static void AssertNone(IEnumerable<Use> violations)
    {
        string list = string.Join("\n", violations);
        Assert.True(list.Length == 0, list);
    }
}
