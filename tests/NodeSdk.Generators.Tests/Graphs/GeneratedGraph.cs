using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace NodeSdk.Generators.Tests.Graphs;

/// <summary>Calls a generated graph class by reflection, with JSON at both ends, so that its results can be compared with a plan's.</summary>
internal sealed class GeneratedGraph(Built built, string name, GraphOptions? options = null)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private readonly object _graph = Activator.CreateInstance(
        built.Assembly.GetType($"Shop.{name}", throwOnError: true)!,
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.DoNotWrapExceptions,
        null,
        [options ?? new()],
        null
    )!;

    public CompiledGraph Plan => (CompiledGraph)Get(_graph, "CompiledGraph")!;

    /// <summary>The status, outputs and error, as a plan's result gives them.</summary>
    public async Task<NodeValue> RunAsync(NodeValue inputs, CancellationToken token = default)
    {
        Type type = _graph.GetType().GetNestedType("Inputs")!;
        ConstructorInfo create = type.GetConstructors().MaxBy(constructor => constructor.GetParameters().Length)!;
        object given = create.Invoke([
            .. create
                .GetParameters()
                .Select(p => inputs.TryGet(CamelCase(p.Name!), out NodeValue value) ? FromJson(value, p.ParameterType) : Type.Missing),
        ]);
        object call = _graph.GetType().GetMethod("RunAsync", [type, typeof(CancellationToken)])!.Invoke(_graph, [given, token])!;
        var task = (Task)call.GetType().GetMethod("AsTask")!.Invoke(call, null)!;
        await task;

        object result = Get(task, "Result")!,
            outputs = Get(result, "Outputs")!;
        var status = (RunStatus)Get(result, "Status")!;
        return Outcome(
            status,
            (NodeError?)Get(result, "Error"),
            NodeValue.CreateObject(
                from property in status == RunStatus.Completed ? outputs.GetType().GetProperties() : []
                let value = property.GetValue(outputs)
                where !IsOptional(property.PropertyType) || (bool)Get(value!, "HasValue")!
                select (CamelCase(property.Name), ToJson(IsOptional(property.PropertyType) ? Get(value!, "Value") : value))
            )
        );
    }

    public async Task<NodeValue> RunPlanAsync(NodeValue inputs, CancellationToken token = default) =>
        await Plan.RunAsync(inputs, token) is var result ? Outcome(result.Status, result.Error, result.Outputs) : default;

    private static NodeValue Outcome(RunStatus status, NodeError? error, NodeValue outputs) =>
        NodeValue.CreateObject(("status", status.ToString()), ("outputs", outputs), ("error", error?.ToNodeValue() ?? default));

    private static object? Get(object owner, string property) => owner.GetType().GetProperty(property)!.GetValue(owner);

    private static string CamelCase(string member) => JsonNamingPolicy.CamelCase.ConvertName(member);

    private static bool IsOptional(Type type) => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Optional<>);

    private static NodeValue ToJson(object? value) =>
        value is NodeValue json ? json
        : value is IEnumerable<NodeValue> items ? NodeValue.CreateArray(items)
        : NodeValue.Parse(JsonSerializer.Serialize(value, Json));

    private static object? FromJson(NodeValue value, Type type) =>
        type == typeof(NodeValue) ? value
        : type == typeof(IReadOnlyList<NodeValue>) ? value.GetArray().ToArray()
        : IsOptional(type)
            ? typeof(Optional)
                .GetMethod("Of")!
                .MakeGenericMethod(type.GenericTypeArguments)
                .Invoke(null, [FromJson(value, type.GenericTypeArguments[0])])
        : JsonSerializer.Deserialize(value.ToJsonString(), type, Json);
}
