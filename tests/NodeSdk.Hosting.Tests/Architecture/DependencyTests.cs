namespace NodeSdk.Hosting.Tests.Architecture;

/// <summary>Holds the source to the directions that docs/architecture.md draws.</summary>
public sealed class DependencyTests
{
    /// <summary>The files at the top of the host put it together, and so stand outside its layers.</summary>
    private const string Top = "";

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
        ["Memory", "Variables", "Models", "Extensions"],
        ["Deployments"],
        ["Runs"],
        ["Triggers"],
        ["Workflows"],
        ["Events", "Importing", "Http"],
    ];

    /// <summary>A folder of the source that the generator links may use only itself and earlier ones.</summary>
    private static readonly string[][] SharedLayers =
    [
        ["Values"],
        ["Schemas"],
        ["Checking"],
    ];

    private static readonly string[] ServerPackages = ["NodeSdk.Hosting", "NodeSdk.Postgres", "NodeSdk.AspNetCore", "NodeSdk.AI"];

    private static IEnumerable<Use> ServerUses => ServerPackages.SelectMany(name => Package.Named(name).Uses);

    [Fact]
    public void Packages_refer_only_to_lower_layers()
    {
        var references = (
            from package in Package.All
            from path in package.Items("ProjectReference")
            let name = Path.GetFileNameWithoutExtension(path.Replace('\\', '/'))
            where path != "@(AnalyzerProject)"
            select (From: package.Name, To: name)
        ).ToList();

        Assert.Contains(("NodeSdk.Hosting", "NodeSdk.Nodes"), references);
        Assert.DoesNotContain(references, reference => LayerOf(PackageLayers, reference.To) >= LayerOf(PackageLayers, reference.From));
    }

    [Fact]
    public void The_core_package_depends_on_logging_abstractions_alone() =>
        Assert.Equal(["Microsoft.Extensions.Logging.Abstractions"], Package.Named("NodeSdk").Items("PackageReference"));

    [Fact]
    public void Only_ten_known_grants_of_internals_go_to_shipped_packages()
    {
        string[] shipped = [.. Package.All.Select(package => package.Name)];
        string[] grants =
        [
            .. from package in Package.All
            from friend in package.Items("InternalsVisibleTo")
            where shipped.Contains(friend)
            select $"{package.Name} to {friend}",
        ];

        string[] expected =
        [
            "NodeSdk to NodeSdk.AI",
            "NodeSdk to NodeSdk.AspNetCore",
            "NodeSdk to NodeSdk.CommandLine",
            "NodeSdk to NodeSdk.Hosting",
            "NodeSdk to NodeSdk.Testing",
            "NodeSdk.CommandLine to NodeSdk.Tool",
            "NodeSdk.Hosting to NodeSdk.AI",
            "NodeSdk.Hosting to NodeSdk.AspNetCore",
            "NodeSdk.Hosting to NodeSdk.Postgres",
            "NodeSdk.Hosting to NodeSdk.Tool",
        ];
        Assert.Equal(expected, grants.Order(StringComparer.Ordinal));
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
            where use.Folder != Top && target != Top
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
    public void The_folders_of_the_shared_source_use_only_lower_layers()
    {
        var crossings = (
            from use in Package.Named("NodeSdk").Uses
            let file = use.Type.Locations.FirstOrDefault()?.SourceTree?.FilePath
            where use.Folder == "Shared" && file is not null && !use.Type.IsTupleType && !use.Type.IsAnonymousType
            select (Use: use, From: use.File.Split('/')[1], To: file.Split('/')[1])
        ).ToList();

        Assert.Contains(crossings, crossing => crossing is { From: "Checking", To: "Values" });
        AssertNone(
            from crossing in crossings
            where LayerOf(SharedLayers, crossing.To) > LayerOf(SharedLayers, crossing.From)
            select crossing.Use
        );
    }

    /// <summary>An agent runs its tools as nested graphs, so the AI package may use plans and rounds.</summary>
    [Fact]
    public void The_AI_package_drives_no_run_by_hand()
    {
        string[] drivers = ["RunFrame", "StepRunner", "Scheduler", "Slot"];
        IReadOnlyList<Use> uses = Package.Named("NodeSdk.AI").Uses;

        Assert.Contains(uses, use => use.Type.Name == "Plan");
        AssertNone(uses.Where(use => drivers.Contains(use.Type.Name)));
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
        string[] wrappers = ["Database", "SqliteDatabase", "PostgresDatabase", "DbSession", "PostgresSession"];
        string[] commands = ["DbCommand", "SqliteCommand", "NpgsqlCommand"];
        string[] allowed = [.. wrappers, "SqliteSchema", "PostgresSchema", "SqliteMigration"];
        bool RunsSql(Use use) =>
            commands.Contains(use.Type.Name) || (wrappers.Contains(use.Type.Name) && statements.Contains(use.Symbol.Name));

        Use[] calls = [.. ServerUses.Where(RunsSql)];

        Assert.Contains(calls, call => call.InType == "TicketStore");
        AssertNone(calls.Where(call => !call.InType.EndsWith("Store", StringComparison.Ordinal) && !allowed.Contains(call.InType)));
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
