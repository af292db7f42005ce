using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Graphs;

namespace NodeSdk;

/// <summary>One node type in a <see cref="NodeCatalog"/>.</summary>
public sealed class NodeDescriptor
{
    internal NodeDescriptor(NodeDefinition definition)
        : this(
            definition,
            new NodeType(NodeValue.ParseTrusted(definition.Metadata), () =>
                (NodeValue.ParseTrusted(definition.ParameterSchema), NodeValue.ParseTrusted(definition.OutputSchema))
            )
        ) { }

    internal NodeDescriptor(NodeDefinition definition, NodeType type)
    {
        Definition = definition;
        Type = type;
    }

    /// <summary>The id that graphs use for the type: <c>namespace:name</c>.</summary>
    public string Id => Type.Id;

    /// <summary>The type's semantic version.</summary>
    public string Version => Text("version")!;

    /// <summary>The part of <see cref="Version"/> that a graph selects.</summary>
    public int MajorVersion => Type.Major;

    /// <summary>The type's category, such as a constant of <see cref="NodeCategory"/>.</summary>
    public string Category => Text("category")!;

    /// <summary>Words to find the type by.</summary>
    public IReadOnlyList<string> Tags => Texts("tags");

    /// <summary>The name shown to people.</summary>
    public string Label => Text("label")!;

    /// <summary>What the node does.</summary>
    public string? Description => Text("description");

    /// <summary>The name of the type's icon.</summary>
    public string Icon => Text("icon")!;

    /// <summary>The type's colour, as <c>#rgb</c> or <c>#rrggbb</c>.</summary>
    public string Color => Text("color")!;

    /// <summary>The address of the type's documentation.</summary>
    public string? DocsUrl => Text("docsUrl");

    /// <summary>Former ids, which graphs may go on using.</summary>
    public IReadOnlyList<string> Aliases => Texts("aliases");

    /// <summary>The shape that an editor draws the node in by default.</summary>
    public string? Shape => Text("shape");

    /// <summary>The shapes that an editor may offer for the node.</summary>
    public IReadOnlyList<string> SupportedShapes => Texts("supportedShapes");

    /// <summary>Whether the node is an <see cref="IAsyncNode{TParameters, TOutputs}"/>.</summary>
    public bool IsAsync => Type.IsAsync;

    /// <inheritdoc cref="NodeProcessorAttribute.Pure"/>
    public bool IsPure => Type.Metadata.Find("pure").IsTrue;

    /// <summary>Whether the node's class or method is marked <see cref="ObsoleteAttribute"/>.</summary>
    public bool IsDeprecated => Type.IsDeprecated;

    /// <summary>The JSON Schema (2020-12) of the node's parameters.</summary>
    public NodeValue ParameterSchema => Type.Parameters.Json;

    /// <summary>The JSON Schema (2020-12) of the node's outputs.</summary>
    public NodeValue OutputSchema => Type.Outputs.Json;

    /// <summary>The node's parameters, in the order of their declaration.</summary>
    public IReadOnlyList<PortDescriptor> Parameters => field ??= [.. Type.Parameters.All.Select(port => new PortDescriptor(port))];

    /// <summary>
    /// The node's outputs, in the order of their declaration. The port <c>error</c>, which every node has, is not among them.
    /// </summary>
    public IReadOnlyList<PortDescriptor> Outputs => field ??= [.. Type.Outputs.All.Select(port => new PortDescriptor(port))];

    internal NodeDefinition Definition { get; }

    internal NodeType Type { get; }

    /// <summary>
    /// Runs one node of this type by itself. The parameters are checked and bound as in a graph, but none is read as a template.
    /// </summary>
    /// <param name="parameters">An object of parameters.</param>
    /// <param name="options">The services and limits.</param>
    /// <param name="cancellationToken">Cancels the run.</param>
    /// <exception cref="GraphException">The node cannot be created, or its nested graph or other constant config has errors.</exception>
    public Task<RunResult> RunAsync(NodeValue parameters, GraphOptions? options = null, CancellationToken cancellationToken = default)
    {
        var graph = new SingleNodeGraph(this, parameters);
        return RunAndDisposeAsync(graph.Compile(Definition, options ?? GraphOptions.Default));

        async Task<RunResult> RunAndDisposeAsync(CompiledGraph compiled)
        {
            await using (compiled.ConfigureAwait(false))
            {
                return await compiled.RunAsync(graph.Inputs, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Checks an object of parameters without creating or calling the node. Returns what is wrong, or null.</summary>
    public NodeError? Validate(NodeValue parameters) => new SingleNodeGraph(this, parameters).Validate();

    /// <summary>Returns the metadata and both schemas as one JSON object.</summary>
    public NodeValue ToNodeValue() => Type.Metadata.With("parameterSchema", ParameterSchema).With("outputSchema", OutputSchema);

    /// <inheritdoc/>
    public override string ToString() => $"{Id} {Version}";

    private string? Text(string name) => Type.Metadata.Find(name).Text;

    private string[] Texts(string name) => [.. Type.Metadata.Find(name).Items.Select(item => item.GetString())];
}
