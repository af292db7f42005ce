using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace NodeSdk.Generators.Tests.Graphs;

/// <summary>
/// Calls a generated graph class by reflection, with JSON at both ends, to compare its results with those of the loaded graph.
/// </summary>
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

    /// <summary>Runs the generated class, and returns the status, outputs and error as one JSON object.</summary>
    public Task<NodeValue> RunAsync(NodeValue inputs, CancellationToken token = default) => RunWithAsync(CreateInputs(inputs), token);

    /// <summary>Does the same for a graph with one input, which is given as itself.</summary>
    public Task<NodeValue> RunTypedAsync(object? input) =>
        RunWithAsync(_graph.GetType().GetNestedType("Inputs")!.GetConstructors().Single().Invoke([input]), CancellationToken.None);

    private async Task<NodeValue> RunWithAsync(object given, CancellationToken token)
    {
        MethodInfo run = _graph.GetType().GetMethod("RunAsync", [given.GetType(), typeof(CancellationToken)])!;
        object call = run.Invoke(_graph, [given, token])!;
        var task = (Task)call.GetType().GetMethod("AsTask")!.Invoke(call, null)!;
        await task;

        object result = Get(task, "Result")!;
        var status = (RunStatus)Get(result, "Status")!;
        NodeValue outputs = status == RunStatus.Completed ? OutputsToJson(Get(result, "Outputs")!) : NodeValue.CreateObject();
        return Outcome(status, (NodeError?)Get(result, "Error"), outputs);
    }

    /// <summary>Runs the same graph as a loaded graph, and returns its result in the same form.</summary>
    public async Task<NodeValue> RunLoadedAsync(NodeValue inputs, CancellationToken token = default)
    {
        var loaded = (CompiledGraph)Get(_graph, "CompiledGraph")!;
        RunResult result = await loaded.RunAsync(inputs, token);
        return Outcome(result.Status, result.Error, result.Outputs);
    }

    private object CreateInputs(NodeValue inputs)
    {
        Type type = _graph.GetType().GetNestedType("Inputs")!;
        ConstructorInfo create = type.GetConstructors().MaxBy(constructor => constructor.GetParameters().Length)!;
        return create.Invoke([.. create.GetParameters().Select(ArgumentFor)]);

        object? ArgumentFor(ParameterInfo parameter) =>
            inputs.TryGet(CamelCase(parameter.Name!), out NodeValue value) ? FromJson(value, parameter.ParameterType) : Type.Missing;
    }

    private static NodeValue OutputsToJson(object outputs)
    {
        List<(string Name, NodeValue Value)> members = [];
        foreach (PropertyInfo property in outputs.GetType().GetProperties())
        {
            object? value = property.GetValue(outputs);
            if (!IsOptional(property.PropertyType))
            {
                members.Add((CamelCase(property.Name), ToJson(value)));
            }
            else if ((bool)Get(value!, "HasValue")!)
            {
                members.Add((CamelCase(property.Name), ToJson(Get(value!, "Value"))));
            }
        }

        return NodeValue.CreateObject(members);
    }

    private static NodeValue Outcome(RunStatus status, NodeError? error, NodeValue outputs) =>
        NodeValue.CreateObject(("status", status.ToString()), ("outputs", outputs), ("error", error?.ToNodeValue() ?? default));

    private static object? Get(object owner, string property) => owner.GetType().GetProperty(property)!.GetValue(owner);

    private static string CamelCase(string member) => JsonNamingPolicy.CamelCase.ConvertName(member);

    private static bool IsOptional(Type type) => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Optional<>);

    private static NodeValue ToJson(object? value) =>
        value switch
        {
            NodeValue json => json,
            IEnumerable<NodeValue> items => NodeValue.CreateArray(items),
            _ => NodeValue.Parse(JsonSerializer.Serialize(value, Json)),
        };

    private static object? FromJson(NodeValue value, Type type)
    {
        if (type == typeof(NodeValue))
        {
            return value;
        }

        if (type == typeof(IReadOnlyList<NodeValue>))
        {
            return value.GetArray().ToArray();
        }

        if (IsOptional(type))
        {
            MethodInfo wrap = typeof(Optional).GetMethod("Of")!.MakeGenericMethod(type.GenericTypeArguments);
            return wrap.Invoke(null, [FromJson(value, type.GenericTypeArguments[0])]);
        }

        return JsonSerializer.Deserialize(value.ToJsonString(), type, Json);
    }
}
