using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>Changes a value as a node could: through public members, and without casting a read-only collection to a mutable one.</summary>
internal static class Mutator
{
    public static void Change(object? value, Type declared)
    {
        declared = Nullable.GetUnderlyingType(declared) ?? declared;
        switch (value)
        {
            case null or string or Enum:
                break;
            case JsonNode node:
                ChangeJson(node);
                break;
            case IEnumerable items:
                ChangeCollection(items, declared);
                break;
            case var _ when value is ITuple || FieldDump.IsDeclared(value.GetType()):
                ChangeParts(value);
                ChangeMembers(value);
                break;
        }
    }

    private static void ChangeJson(JsonNode node)
    {
        (node as JsonArray)?.Add("changed");
        (node as JsonObject)?.TryAdd("changed", true);
    }

    private static void ChangeCollection(IEnumerable items, Type declared)
    {
        Type itemType = declared.GetElementType() ?? declared.GenericTypeArguments[^1];
        foreach (object? item in (items as IDictionary)?.Values ?? items)
        {
            Change(item, itemType);
        }

        if (declared.IsArray)
        {
            Array.Clear((Array)items);
            return;
        }

        Type? contract = declared.GetInterfaces().Append(declared).FirstOrDefault(type => type.Name == "ICollection`1");
        if (contract is not null && !(bool)contract.GetProperty("IsReadOnly")!.GetValue(items)!)
        {
            contract.GetMethod("Clear")!.Invoke(items, null);
        }
    }

    private static void ChangeParts(object value)
    {
        foreach (FieldInfo field in value.GetType().GetFields())
        {
            Change(field.GetValue(value), field.FieldType);
        }

        foreach (MethodInfo getter in MethodsOf(value, "get_").Concat(MethodsOf(value, "Peek")))
        {
            Change(getter.Invoke(value, null), getter.ReturnType);
        }
    }

    private static void ChangeMembers(object value)
    {
        // A reader gets a struct by value.
        if (value is ValueType)
        {
            return;
        }

        foreach (FieldInfo field in value.GetType().GetFields())
        {
            field.SetValue(value, null);
        }

        foreach (MethodInfo setter in MethodsOf(value, "set_").Where(setter => setter.ReturnParameter.GetRequiredCustomModifiers() is []))
        {
            setter.Invoke(value, [null]);
        }

        foreach (MethodInfo reset in MethodsOf(value, "Reset"))
        {
            reset.Invoke(value, null);
        }
    }

    private static IEnumerable<MethodInfo> MethodsOf(object value, string prefix) =>
        value.GetType().GetMethods().Where(method => method.Name.StartsWith(prefix, StringComparison.Ordinal));
}
