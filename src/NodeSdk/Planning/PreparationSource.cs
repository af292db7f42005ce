using NodeSdk.Checking;

namespace NodeSdk.Planning;

/// <summary>Where a node that is being prepared stands: the compiler of its graph, its entry, and the file that has the entry.</summary>
internal sealed record PreparationSource(GraphCompiler Compiler, GraphNode Node, JsonFile File);
