using System.Text.Json.Serialization;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Emit;

/// <summary>
/// Writes the methods that turn a value into a <c>NodeValue</c>. A record or a collection is only wrapped, together with its codec.
/// The codec's method <c>Expand</c> writes one level of its JSON when that is read.
/// </summary>
internal sealed class WriterEmitter(PortsModel ports, HelperMembers helpers)
{
    private readonly CopyEmitter _copies = new(ports, helpers);

    /// <summary>Returns the name of a method that fits <c>Func&lt;T, NodeValue&gt;</c>.</summary>
    public string WriterOf(TypeModel type) =>
        type is { Scalar: { } scalar, IsCustomized: false, KeepsIdentity: false }
            ? scalar.Method("Write")
            : helpers.GetOrAdd("Write", type.Shape, type.SimpleName, (code, name) => WriteWriter(code, name, type));

    /// <summary>Returns the expression that turns a value into a <c>NodeValue</c>.</summary>
    public string ToJson(TypeModel type, string value) => $"{WriterOf(type)}({value})";

    /// <summary>Returns the expression that makes all the JSON of a value at once.</summary>
    public string ToPlainJson(TypeModel type, string value) =>
        ports.Reachable(type).Any(inner => inner.KeepsIdentity) ? $"JsonWriters.Freeze({ToJson(type, value)})" : ToJson(type, value);

    /// <summary>Returns the name of the field with the codec of a type that keeps its identity.</summary>
    public string CodecOf(TypeModel type) =>
        helpers.GetOrAdd("CodecOf", type.Shape, type.SimpleName, (code, name) => WriteCodec(code, name, type));

    /// <summary>Writes the public method with which a generated graph turns a port's value into a <c>NodeValue</c>.</summary>
    /// <param name="code">Where to write.</param>
    /// <param name="port">The port.</param>
    /// <param name="soundness">Writes the test that JSON can hold the value. It is null where that has been tested already.</param>
    public void WritePortToJson(CodeWriter code, MemberModel port, SoundnessEmitter? soundness = null)
    {
        TypeModel type = port.Type;
        string json = type switch
        {
            { TravelsAsJson: true } => ToPlainJson(type, "value"),
            { Kind: PortKind.Nullable, Underlying.KeepsIdentity: true } =>
                $"value is null ? NodeValue.Null : {Capture(type.Underlying, "value.Value", soundness)}",
            { KeepsIdentity: true } => Capture(type, "value", soundness),
            _ => ToJson(type, "value"),
        };
        code.Line($"public static NodeValue Json{port.BareName}({type.Name} value) => {json};");
    }

    /// <summary>Returns the expression that wraps the value of a port, and copies it first if it is mutable.</summary>
    public string Capture(TypeModel type, string value, SoundnessEmitter? soundness)
    {
        string isSound = soundness?.Condition(type, "captured") is { } condition ? $", static captured => {condition}" : "";
        return $"{CodecOf(type)}.Capture({value}{isSound})";
    }

    /// <summary>Writes a method that writes the top level of a record.</summary>
    /// <param name="code">Where to write.</param>
    /// <param name="header">The method's signature, with a parameter called <c>value</c>.</param>
    /// <param name="record">The record.</param>
    /// <param name="isParameters">Whether the members are parameters. One is then left out if being absent gives it the same null.</param>
    public void WriteRecord(CodeWriter code, string header, RecordModel record, bool isParameters = false)
    {
        using (code.Block(header))
        {
            if (!record.IsValueType && record == ports.Root)
            {
                code.If("value is null", "return NodeValue.Null;").Gap();
            }

            IEnumerable<string> written = record
                .Ports.Where(port => port.Omission != Omission.Always)
                .Select(port => $"({Literals.Quote(port.PortName)}, {ValueOf(record, port, isParameters)})");
            IEnumerable<string> unset = record
                .Unset.Where(member => member.Type is not null)
                .Select(member => $"({Literals.Quote(member.JsonName)}, {ToJson(member.Type!, helpers.Read(member, "value"))})");
            if (record.Members.FirstOrDefault(member => member.IsExtensionData) is not { } extension)
            {
                code.Call("return JsonWriters.WriteRecord", [.. written, .. unset]);
                return;
            }

            code.Call("NodeValue record = JsonWriters.WriteRecord", [.. written, .. unset]);
            string data = ToJson(extension.Type, helpers.Read(extension, "value"));
            code.Line($"return JsonExtensionMembers.AddTo(record, {Literals.Quote(extension.PortName)}, {data});");
        }
    }

    private string ValueOf(RecordModel owner, MemberModel member, bool isParameter)
    {
        string value = helpers.Read(member, "value");
        string Json(string inner) => isParameter ? $"Json{member.BareName}({inner})" : ToJson(member.Type, inner);
        if (member.Wrapper == Wrapper.Optional)
        {
            return $"{value}.HasValue ? {Json($"{value}.Value")} : default(NodeValue?)";
        }

        bool isNullWhenAbsent = member is { Type.AllowsNull: true, IsRequired: false, Default: null or { Json: "null" } };
        string? isLeftOut = IsLeftOut(member, value) ?? (isParameter && isNullWhenAbsent ? $"{value} is null" : null);
        if (member.NewInstance is { } creation)
        {
            isLeftOut += $" && {IsLeftOut(member, $"{NewInstanceOf(owner, creation)}.Value.{member.Name}")}";
        }

        return isLeftOut is null ? Json(value) : $"{isLeftOut} ? default(NodeValue?) : {Json(value)}";
    }

    private static string? IsLeftOut(MemberModel member, string value) =>
        member.Omission switch
        {
            Omission.WhenDefault =>
                $"global::System.Collections.Generic.EqualityComparer<{member.Type.Name}>.Default.Equals({value}, default)",
            Omission.WhenNull => $"{value} is null",
            _ => null,
        };

    /// <summary>Returns the condition that a record's hidden fields are as in a new one, or null if that cannot be told.</summary>
    public string? HasInitialState(RecordModel record, string value)
    {
        if (record.InitialState is not { } initial)
        {
            return null;
        }

        string created = $"{NewInstanceOf(record, initial.Creation)}.Value";
        return string.Join(
            " && ",
            initial.Fields.Select(hidden => $"RebuiltMembers.AreSame({helpers.Call(hidden, value)}, {helpers.Call(hidden, created)})")
        );
    }

    /// <summary>Returns the name of the field with a record in which nothing has been set.</summary>
    private string NewInstanceOf(RecordModel record, string creation) =>
        helpers.GetOrAdd("New", creation, record.SimpleName, (code, name) =>
            code.Line($"private static readonly Lazy<{record.Name}> {name} = new(static () => {creation});")
        );

    private void WriteWriter(CodeWriter code, string name, TypeModel type)
    {
        string header = $"private static NodeValue {name}({type.Name} value)";
        switch (type)
        {
            case { KeepsIdentity: true }:
                code.Line($"{header} => {CodecOf(type)}.Wrap(value);");
                break;
            case { Kind: PortKind.Scalar }:
                code.Line($"{header} => {HandledNumber(type)};");
                break;
            case { IsFlags: true }:
                code.Line($"{header} => {helpers.FlagNames(type)}.Write(unchecked((ulong)value));");
                break;
            case { Kind: PortKind.Enum }:
                WriteEnum(code, header, type);
                break;
            case { Kind: PortKind.Nullable }:
                code.Line($"{header} => value is {{ }} present ? {ToJson(type.Element!, "present")} : NodeValue.Null;");
                break;
            default:
                string whenNone = type.IsValueType ? "value.IsDefault ? NodeValue.CreateArray()" : "value is null ? NodeValue.Null";
                code.Line($"{header} =>").Indented($"{whenNone} : {Collection(type)};");
                break;
        }
    }

    private static string HandledNumber(TypeModel type)
    {
        string number = $"{type.Scalar!.Method("Write")}(value)";
        if (type.NumberHandling.HasFlag(JsonNumberHandling.WriteAsString))
        {
            number = $"JsonNumbers.Quote({number})";
        }

        return type.AllowsNamedNumbers ? $"{type.Name}.IsFinite(value) ? {number} : JsonNumbers.WriteNamed(value)" : number;
    }

    private static void WriteEnum(CodeWriter code, string header, TypeModel type)
    {
        using (code.Block($"{header} => value switch", "};"))
        {
            foreach (EnumMember member in type.EnumMembers.Where(member => !member.IsSynonym))
            {
                code.Line($"{type.Name}.{member.Name} => {Literals.Quote(member.JsonName)},");
            }

            code.Line($"_ => throw JsonWriters.Undefined({Literals.Quote(type.SimpleName)}, (decimal)value),");
        }
    }

    private string Collection(TypeModel type) =>
        type.Collection!.HasComparer
            ? $"{type.ComparerOf("value")}.{(type.Kind == PortKind.List ? "AttachToList" : "AttachTo")}({ContentOf(type)})"
            : ContentOf(type);

    private string ContentOf(TypeModel type)
    {
        TypeModel element = type.Element!;
        if (type.Key is { } key)
        {
            string writeKey = key.Form is ConverterForm form
                ? $"{helpers.Converter(key.Name, key.SimpleName, form)}.WriteKey"
                : WriterOf(key);
            return $"JsonKeys.WriteEntries<{key.Name}, {element.Name}>(value, {writeKey}, {WriterOf(element)})";
        }

        return $"JsonWriters.{(type.Kind == PortKind.Dictionary ? "WriteEntries" : "WriteItems")}<{element.Name}>(value, {WriterOf(element)})";
    }

    private void WriteCodec(CodeWriter code, string name, TypeModel type)
    {
        (string kind, string expand) = type switch
        {
            { Kind: PortKind.Record } => ("NodeValueKind.Object", ExpanderOf(ports.RecordOf(type))),
            { Kind: PortKind.Scalar } => ("NodeValueKind.String", type.Scalar!.Method("Write")),
            { Form: ConverterForm converter } => (
                "null",
                $"static value => {helpers.Converter(type.Name, type.SimpleName, converter)}.Write(value)"
            ),
            { Form: ParsableForm } => ("NodeValueKind.String", "JsonWriters.WriteParsable"),
            { Form: ValueObjectForm } => ("null", $"static value => {ToJson(type.Element!, "value.Value")}"),
            { IsImmutableArray: true } => (
                "NodeValueKind.Array",
                $"static value => value.IsDefault ? NodeValue.CreateArray() : {Collection(type)}"
            ),
            { Kind: PortKind.Dictionary } => ("NodeValueKind.Object", $"static value => {Collection(type)}"),
            _ => ("NodeValueKind.Array", $"static value => {Collection(type)}"),
        };
        string settings = string.Join(", ", SettingsOf(type));
        code.Line($"private static readonly TypeCodec<{type.Name}> {name} =");
        code.Indented($"new({kind}, {expand}){(settings.Length == 0 ? "" : $" {{ {settings} }}")};");
    }

    private IEnumerable<string> SettingsOf(TypeModel type)
    {
        if (type.CopyKey is { } copy)
        {
            yield return $"Copy = {_copies.MethodOf(copy)}";
        }

        if (type.HasTuples)
        {
            yield return $"TupleNames = {Literals.Quote(type.Name)}";
        }

        if (type.Kind != PortKind.Record)
        {
            yield break;
        }

        RecordModel record = ports.RecordOf(type);
        if (ClassRecordingOf(record) is { } recording)
        {
            yield return $"RecordsClass = ClassRecording.{recording}";
        }

        if (HasInitialState(record, "value") is { } isUnchanged)
        {
            yield return $"HasInitialState = static value => {isUnchanged}";
        }

        if (Withheld(record) is { } withheld)
        {
            yield return $"Withheld = static value => {withheld}";
        }
    }

    private string? ClassRecordingOf(RecordModel record)
    {
        if (record.Polymorphism is { } polymorphism)
        {
            bool isUntold = polymorphism.Variants.Any(variant =>
                variant is { Discriminator: null, IsBase: false }
                || ports.RecordOf(variant.Type) is { Lost.Hidden: not null } or { HasSetterCode: true }
            );
            return isUntold ? "Polymorphic" : null;
        }

        if (record.HasPortableBase || record.HasSetterCode || record.Lost is { Hidden: not null, IsTotal: false })
        {
            return "Always";
        }

        return record.IsSealed ? null : "WhenSliced";
    }

    /// <summary>Returns the expression for the secret members that a record never writes, or null if it has none.</summary>
    private string? Withheld(RecordModel record)
    {
        if (record.Polymorphism is { } polymorphism)
        {
            string arms = string.Concat(
                from variant in polymorphism.Variants
                let secrets = WithheldMembers(ports.RecordOf(variant.Type), "variant")
                where secrets is not null
                select $"{variant.Type.Name} variant => {secrets}, "
            );
            return arms.Length == 0 ? null : $"(object)value switch {{ {arms}_ => NodeValue.Null }}";
        }

        return WithheldMembers(record, "value");
    }

    private string? WithheldMembers(RecordModel record, string owner)
    {
        string[] secrets =
        [
            .. record
                .Ports.Where(member => member is { Omission: Omission.Always, Hints.IsSecret: true, Wrapper: Wrapper.None })
                .Select(member => $"({Literals.Quote(member.PortName)}, {ToJson(member.Type, helpers.Read(member, owner))})"),
        ];
        return secrets.Length == 0 ? null : $"JsonWriters.WriteRecord({string.Join(", ", secrets)})";
    }

    /// <summary>Returns the name of the method that writes the top level of a record.</summary>
    public string ExpanderOf(RecordModel record) =>
        helpers.GetOrAdd("Expand", record.Key, record.SimpleName, (code, name) => WriteExpander(code, name, record));

    private void WriteExpander(CodeWriter code, string name, RecordModel record)
    {
        string header = $"private static NodeValue {name}({record.Name} value)";
        if (record.Polymorphism is not { } polymorphism)
        {
            WriteRecord(code, header, record);
            return;
        }

        using (code.Block(header))
        {
            foreach (Variant variant in polymorphism.Variants)
            {
                bool takesSubclasses = polymorphism.UnknownClasses switch
                {
                    JsonUnknownDerivedTypeHandling.FallBackToNearestAncestor => true,
                    JsonUnknownDerivedTypeHandling.FallBackToBaseType => variant.IsBase,
                    _ => false,
                };
                string json = $"{ExpanderOf(ports.RecordOf(variant.Type))}(({variant.Type.Name})value)";
                if (variant.Discriminator is { } discriminator)
                {
                    json =
                        $"JsonVariants.WithDiscriminator({Literals.Quote(polymorphism.Discriminator)}, {discriminator.ToCSharp()}, {json})";
                }

                string condition = takesSubclasses
                    ? $"value is {variant.Type.Name}"
                    : $"JsonVariants.IsExactly<{variant.Type.Name}>(value)";
                code.If(condition, $"return {json};").Gap();
            }

            code.Line($"throw JsonVariants.UnknownSubclass(value, {Literals.Quote(record.SimpleName)});");
        }
    }
}
