extern alias generators;

using BenchmarkDotNet.Attributes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Benchmarks;

/// <summary>Measures the generator on a project of 1,000 nodes, a file each. Every run gets a new compilation, as in an IDE.</summary>
public class Generating
{
    private const int Nodes = 1000;

    private CSharpCompilation _project = null!;
    private GeneratorDriver _warm = null!;
    private SyntaxTree _edited = null!;
    private int _edits;

    [GlobalSetup]
    public void CreateProject()
    {
        _project = CSharpCompilation.Create(
            "Large",
            Enumerable.Range(0, Nodes).Select(i => Source(i, percent: 10, factor: 1)),
            [
                .. Basic.Reference.Assemblies.Net100.References.All,
                MetadataReference.CreateFromFile(typeof(NodeSdk.NodeValue).Assembly.Location),
            ],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable)
        );
        _edited = _project.SyntaxTrees[Nodes / 2];
        _warm = Cold();
        if (_warm.GetRunResult().GeneratedTrees.Length != Nodes + 1)
        {
            throw new InvalidOperationException("The generator did not emit every node.");
        }
    }

    [Benchmark(Baseline = true)]
    public GeneratorDriver Cold() =>
        CSharpGeneratorDriver.Create(new generators::NodeSdk.Generators.NodeGenerator()).RunGenerators(_project.Clone());

    [Benchmark]
    public GeneratorDriver AfterEditingAMethod() => Edit(Source(Nodes / 2, percent: 10, factor: ++_edits));

    [Benchmark]
    public GeneratorDriver AfterEditingARecord() => Edit(Source(Nodes / 2, percent: ++_edits % 100, factor: 1));

    private static SyntaxTree Source(int index, int percent, int factor) =>
        CSharpSyntaxTree.ParseText(
            $$"""
            using System.Collections.Generic;
            using System.ComponentModel.DataAnnotations;
            using NodeSdk;

            namespace Large;

            /// <summary>Takes a percentage off a price.</summary>
            [NodeProcessor("large:node-{{index}}", NodeCategory.Processing, Tags = ["price"])]
            public sealed class Node{{index}} : INode<Node{{index}}.Parameters, Node{{index}}.Outputs>
            {
                /// <param name="Price">The price before the discount.</param>
                /// <param name="Percent">How much to take off.</param>
                public readonly record struct Parameters(
                    [Connectable] decimal Price,
                    [Connectable, MaxLength(10)] IReadOnlyList<string> Codes,
                    [Connectable, Configurable, Range(0, 100)] int Percent = {{percent}});

                public readonly record struct Outputs(decimal Price);

                public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
                    new Outputs({{factor}} * p.Price * (100 - p.Percent) / 100);
            }
            """,
            path: $"Node{index}.cs"
        );

    private GeneratorDriver Edit(SyntaxTree next)
    {
        _project = _project.ReplaceSyntaxTree(_edited, next);
        _edited = next;
        _warm = _warm.RunGenerators(_project);
        return _warm;
    }
}
