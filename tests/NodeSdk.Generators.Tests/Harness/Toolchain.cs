extern alias generators;

using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace NodeSdk.Generators.Tests.Harness;

/// <summary>Provides what a project gets by referencing the NodeSdk package.</summary>
internal static class Toolchain
{
    public const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.Collections.Immutable;
        global using System.ComponentModel;
        global using System.ComponentModel.DataAnnotations;
        global using System.IO;
        global using System.Linq;
        global using System.Text.Json.Serialization;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using NodeSdk;
        global using Js = Json.Schema.Generation;
        """;

    public static Type Generator => typeof(generators::NodeSdk.Generators.NodeGenerator);

    public static ImmutableArray<MetadataReference> References { get; } =
    [
        .. Basic.Reference.Assemblies.Net100.References.All,
        .. new[]
        {
            typeof(NodeValue),
            typeof(CommandLine.NodeCommandLine),
            typeof(Microsoft.Extensions.Logging.ILogger),
            typeof(Microsoft.Extensions.DependencyInjection.IServiceScope),
            typeof(Microsoft.Extensions.DependencyInjection.ServiceProvider),
            typeof(global::Json.Schema.Generation.MinimumAttribute),
            typeof(global::Json.Schema.JsonSchema),
        }.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)),
    ];

    public static MetadataReference StandardNodes { get; } =
        MetadataReference.CreateFromFile(typeof(Nodes.NodeSdkNodesNodeCatalog).Assembly.Location);

    /// <summary>The packages of a host, with the standard nodes, ASP.NET Core and Entity Framework.</summary>
    public static ImmutableArray<MetadataReference> Host { get; } =
    [StandardNodes, .. HostAssemblyPaths().Select(path => MetadataReference.CreateFromFile(path))];

    /// <summary>The packages whose types the manual shows in ports.</summary>
    public static MetadataReference[] OtherPackages { get; } =
    [
        .. new[]
        {
            typeof(Google.Protobuf.IMessage),
            typeof(Newtonsoft.Json.JsonConvert),
            typeof(NodaTime.Instant),
            typeof(NodaTime.Serialization.SystemTextJson.NodaConverters),
            typeof(Octokit.Issue),
            typeof(Stripe.Customer),
        }.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)),
    ];

    public static ImmutableArray<DiagnosticAnalyzer> Analyzers { get; } =
    [
        .. Generator
            .Assembly.GetExportedTypes()
            .Where(type => type.IsSubclassOf(typeof(DiagnosticAnalyzer)))
            .Select(type => (DiagnosticAnalyzer)Activator.CreateInstance(type)!),
    ];

    public static ISourceGenerator CreateGenerator() => ((IIncrementalGenerator)Activator.CreateInstance(Generator)!).AsSourceGenerator();

    private static IEnumerable<string> HostAssemblyPaths()
    {
        const string Frameworks = @"Microsoft\.(AspNetCore|Extensions|EntityFrameworkCore)|ModelContextProtocol";
        const string Packages = @"NodeSdk\.(AI|Editor|Postgres|Hosting|AspNetCore|EntityFrameworkCore)\.dll";
        string[] paths = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        return paths
            .Where(path => Regex.IsMatch(Path.GetFileName(path), $"^({Frameworks}|{Packages})"))
            .Where(path => !References.Any(known => known.Display == path));
    }
}
