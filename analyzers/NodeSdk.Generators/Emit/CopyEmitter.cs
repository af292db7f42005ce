using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the methods that copy a mutable value, so that no node sees what another does to it.</summary>
internal sealed class CopyEmitter(PortsModel ports, HelperMembers helpers)
{
    /// <summary>Returns the name of a method that fits <c>Func&lt;T, Copier, T&gt;</c>.</summary>
    public string MethodOf(string typeName)
    {
        CopyModel copy = ports.Copies.First(one => one.TypeName == typeName);
        return helpers.GetOrAdd("Copy", typeName, copy.SimpleName, (code, name) => WriteMethod(code, name, copy));
    }

    private void WriteMethod(CodeWriter code, string name, CopyModel copy)
    {
        string header = $"private static {copy.TypeName} {name}({copy.TypeName} value, Copier copier)";
        switch (copy)
        {
            case ExpressionCopy { Inner: var inner, Expression: var expression }:
                code.Line($"{header} => {(inner is null ? expression : expression.Replace("{0}", MethodOf(inner)))};");
                break;
            case ConverterCopy { Converter: var converter }:
                code.Line($"{header} => {helpers.Converter(copy.TypeName, copy.SimpleName, converter)}.Copy(value);");
                break;
            case CollectionCopy collection:
                WriteCollection(code, header, collection);
                break;
            case ObjectCopy fields:
                WriteObject(code, header, fields);
                break;
        }
    }

    private void WriteCollection(CodeWriter code, string header, CollectionCopy copy)
    {
        using (code.Block(header))
        {
            WriteEarlyReturn(code, copy, "value.IsDefault");
            WriteSubclasses(code, copy);
            string copyItem = MethodOrNull(copy.Element);
            code.Line(
                copy.IsDictionary
                    ? $"var items = copier.Entries(value, {MethodOrNull(copy.Key)}, {copyItem});"
                    : $"var items = copier.Items(value, {copyItem});"
            );
            string created = copy.IsValueType ? copy.Construction : $"copier.Remember<{copy.TypeName}>(value, {copy.Construction})";
            if (copy.Fields.Count + copy.Events.Count == 0)
            {
                code.Line($"return {created};");
                return;
            }

            code.Line($"{copy.TypeName} copy = {created};");
            WriteFieldsAndReturn(code, copy);
        }
    }

    private string MethodOrNull(string? typeName) => typeName is null ? "null" : MethodOf(typeName);

    private void WriteObject(CodeWriter code, string header, ObjectCopy copy)
    {
        using (code.Block(header))
        {
            WriteEarlyReturn(code, copy, isEmptyStruct: null);
            WriteSubclasses(code, copy);
            if (copy.OnlySubclasses)
            {
                code.Line("return value;");
                return;
            }

            code.Line($"{copy.TypeName} copy = {(copy.IsValueType ? "value" : "copier.Clone(value)")};");
            WriteFieldsAndReturn(code, copy);
        }
    }

    private void WriteSubclasses(CodeWriter code, CopyModel copy)
    {
        foreach (string subclass in copy.Subclasses)
        {
            code.If($"value is {subclass}", $"return {MethodOf(subclass)}(({subclass})value, copier);").Gap();
        }
    }

    private void WriteFieldsAndReturn(CodeWriter code, CopyModel copy)
    {
        for (int i = 0; i < copy.Fields.Count; i++)
        {
            WriteField(code, copy.Fields[i], $"view{i}");
        }

        foreach (Accessor subscribers in copy.Events)
        {
            code.Line($"{helpers.Call(subscribers, "copy")} = null;");
        }

        code.Line("return copy;");
    }

    private static void WriteEarlyReturn(CodeWriter code, CopyModel copy, string? isEmptyStruct)
    {
        if (!copy.IsValueType)
        {
            code.If($"copier.TryFind(value, out {copy.TypeName} known)", "return known;").Gap();
        }
        else if (isEmptyStruct is not null)
        {
            code.If(isEmptyStruct, "return value;").Gap();
        }
    }

    private void WriteField(CodeWriter code, FieldCopy copy, string local)
    {
        string original = FieldOf("value");
        string copied = copy.HasCopy ? $"{MethodOf(copy.TypeName)}({original}, copier)" : original;
        if (copy.ViewItem is { } item)
        {
            copied = $"copier.TryFindView<{copy.TypeName}, {item}>({original}, out var {local}) ? {local} : {copied}";
        }

        code.Line($"{FieldOf("copy")} = {copied};");

        string FieldOf(string owner) => copy.Accessor is { } accessor ? helpers.Call(accessor, owner) : $"{owner}.{copy.Name}";
    }
}
