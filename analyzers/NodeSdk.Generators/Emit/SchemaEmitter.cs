using NodeSdk.Generators.Model;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the JSON Schema (2020-12) of a node's parameters or outputs.</summary>
internal sealed class SchemaEmitter
{
    /// <summary>Records are written in place, which reads best, until that would repeat or nest them too much.</summary>
    private const int MaxInlined = 64;
    private const int MaxInlinedDepth = 8;

    private readonly PortsModel? _ports;
    private readonly Identifiers _names = new();
    private readonly Dictionary<string, string> _definitionNames = [];
    private readonly Queue<RecordModel> _undefined = [];
    private int _inlined;
    private int _depth;

    private SchemaEmitter(PortsModel? ports) => _ports = ports;

    public static NodeValue OfPorts(PortsModel ports, bool areParameters)
    {
        var emitter = new SchemaEmitter(ports);
        ObjectBuilder schema = new() { { "$schema", "https://json-schema.org/draft/2020-12/schema" }, { "type", "object" } };
        emitter.AddMembers(schema, ports.Root, (member, port) => AddPortKeywords(member, port, areParameters));
        schema.AddIfTrue("x-extra-parameters", ports.Root.Members.Any(member => member.Wrapper == Wrapper.Extras));
        if (ports.Root.Members.FirstOrDefault(member => member.Wrapper == Wrapper.NamedBranch) is { } branches)
        {
            ObjectBuilder value = emitter.Describe(branches.Type);
            emitter.AddAnnotations(value, branches);
            schema.Add("additionalProperties", value.Build());
            schema.Add("x-branches-from", branches.BranchesFrom);
        }

        return emitter.Finish(schema);
    }

    /// <summary>Returns the schema of one type by itself. <paramref name="ports"/> is needed only if it contains a record.</summary>
    public static NodeValue OfType(TypeModel type, PortsModel? ports)
    {
        var emitter = new SchemaEmitter(ports);
        return emitter.Finish(emitter.Describe(type));
    }

    private NodeValue Finish(ObjectBuilder schema)
    {
        var definitions = new ObjectBuilder();
        while (_undefined.Count > 0)
        {
            RecordModel record = _undefined.Dequeue();
            var definition = new ObjectBuilder();
            AddMembers(definition, record, null);
            definitions.Add(_definitionNames[record.Key], definition.Build());
        }

        if (definitions.Count > 0)
        {
            schema.Add("$defs", definitions.Build());
        }

        return schema.Build();
    }

    private void AddMembers(ObjectBuilder schema, RecordModel record, Action<MemberModel, ObjectBuilder>? addMore)
    {
        var properties = new ObjectBuilder();
        foreach (MemberModel member in record.Ports)
        {
            ObjectBuilder property =
                member.Wrapper == Wrapper.BareBranch ? new() { { "type", "boolean" }, { "const", true } } : Describe(member.Type);
            AddAnnotations(property, member);
            addMore?.Invoke(member, property);
            properties.Add(member.PortName, property.Build());
        }

        schema.Add("properties", properties.Build());
        schema.AddUnlessEmpty("required", record.Ports.Where(member => member.IsRequired).Select(member => member.PortName));
        if (record.IsClosed && !record.Members.Any(member => member.Wrapper == Wrapper.Extras))
        {
            schema.Add("additionalProperties", false);
        }
    }

    private static void AddPortKeywords(MemberModel port, ObjectBuilder schema, bool isParameter)
    {
        if (isParameter)
        {
            schema.Add("x-connectable", port.IsConnectable);
            schema.Add("x-configurable", port.IsConfigurable);
        }

        schema.AddIfTrue("x-branch", port.Wrapper is Wrapper.Branch or Wrapper.BareBranch);
        schema.AddIfTrue("x-literal", port.IsLiteral);
        schema.AddIfTrue("x-skip-when-missing", port.SkipsWhenMissing);
        if (port.Type.Scalar == ScalarType.Subgraph)
        {
            schema.Add("x-subgraph", ObjectBuilder.Strings(port.SubgraphInputs));
        }
    }

    private void AddAnnotations(ObjectBuilder schema, MemberModel member)
    {
        Hints hints = member.Hints;
        TypeModel type = member.Type.Underlying;
        string? typeDescription = type.Kind == PortKind.Record ? _ports!.RecordOf(type).Description : null;
        schema.AddUnlessNull("description", hints.Description ?? typeDescription);

        // "= null" beside a list of allowed values without null means only that the member may be left out.
        if (member.Default?.Json is { } fallback && (fallback != "null" || type.Constraints.AllowedIncludesNull))
        {
            schema.Add("default", NodeValue.ParseTrusted(fallback));
        }

        schema.AddIfTrue("deprecated", hints.IsDeprecated);
        schema.AddUnlessNull("x-label", hints.Label);
        schema.AddUnlessNull("x-placeholder", hints.Placeholder);
        schema.AddUnlessNull("x-help", hints.Help);
        schema.AddUnlessNull("x-section", hints.Section);
        schema.AddUnlessNull("x-color", hints.Color);
        schema.AddIfTrue("x-multiline", hints.IsMultiline);
        schema.AddIfTrue("x-secret", hints.IsSecret);
        schema.AddIfTrue("x-primary", hints.IsPrimary);
    }

    private ObjectBuilder Describe(TypeModel declared)
    {
        TypeModel type = declared.Underlying;
        var schema = new ObjectBuilder();
        AddType(schema, type, declared.AllowsNull);
        AddAllowedValues(schema, type, declared.AllowsNull);
        switch (type.Kind)
        {
            case PortKind.Scalar:
                AddScalarKeywords(schema, type.Scalar!, type.Constraints);
                break;
            case PortKind.List or PortKind.Set:
                schema.Add("items", Describe(type.Element!).Build());
                schema.AddUnlessNull("minItems", type.Constraints.MinLength ?? NodeValue.Null);
                schema.AddUnlessNull("maxItems", type.Constraints.MaxLength ?? NodeValue.Null);
                schema.AddIfTrue("uniqueItems", type.Kind == PortKind.Set || type.Constraints.UniqueItems);
                break;
            case PortKind.Dictionary:
                schema.Add("additionalProperties", Describe(type.Element!).Build());
                break;
            case PortKind.Record:
                AddRecord(schema, _ports!.RecordOf(type));
                break;
        }

        return schema;
    }

    private static void AddType(ObjectBuilder schema, TypeModel type, bool allowsNull)
    {
        string[] names = TypeNamesOf(type);
        if (names.Length == 0)
        {
            return;
        }

        if (allowsNull)
        {
            names = [.. names, "null"];
        }

        schema.Add("type", names is [string only] ? only : ObjectBuilder.Strings(names));
    }

    private static string[] TypeNamesOf(TypeModel type) =>
        type switch
        {
            _ when type.Scalar == ScalarType.Subgraph => ["object", "string"],
            { Scalar.Json: JsonTypes.Any } => [],
            { Scalar.Json: JsonTypes.Boolean } => ["boolean"],
            { Scalar.Json: JsonTypes.Integer } => ["integer"],
            { Scalar.Json: JsonTypes.Number } => ["number"],
            { Kind: PortKind.Scalar or PortKind.Enum } => ["string"],
            { Kind: PortKind.List or PortKind.Set } => ["array"],
            _ => ["object"],
        };

    private static void AddAllowedValues(ObjectBuilder schema, TypeModel type, bool allowsNull)
    {
        if (type.Constraints.Allowed.Count > 0)
        {
            schema.Add("enum", NodeValue.CreateArray(type.Constraints.Allowed.Select(NodeValue.ParseTrusted)));
        }
        else if (type.Kind == PortKind.Enum)
        {
            IEnumerable<NodeValue> names = type.EnumMembers.Select(member => (NodeValue)member.JsonName);
            schema.Add("enum", NodeValue.CreateArray(allowsNull ? names.Append(NodeValue.Null) : names));
        }

        EnumMember[] labelled = [.. type.EnumMembers.Where(member => member.Label is not null)];
        if (labelled.Length > 0)
        {
            schema.Add("x-option-labels", NodeValue.CreateObject(labelled.Select(member => (member.JsonName, (NodeValue)member.Label))));
        }
    }

    private static void AddScalarKeywords(ObjectBuilder schema, ScalarType scalar, Constraints constraints)
    {
        // Many validators cannot even read a bound beyond 64 bits, so the range of a wider type is stated by its format.
        bool hasBounds = scalar.Format is null;
        schema.AddUnlessNull("format", scalar.Format ?? constraints.Format);
        schema.AddUnlessNull("x-offset", scalar.Offset);
        schema.AddUnlessNull("contentEncoding", scalar.Pattern == ScalarType.Base64Pattern ? "base64" : null);
        schema.AddUnlessNull("minimum", Number(constraints.Minimum ?? (hasBounds ? scalar.MinValue : null)));
        schema.AddUnlessNull("exclusiveMinimum", Number(constraints.ExclusiveMinimum));
        schema.AddUnlessNull("maximum", Number(constraints.Maximum ?? (hasBounds ? scalar.MaxValue : null)));
        schema.AddUnlessNull("exclusiveMaximum", Number(constraints.ExclusiveMaximum));
        schema.AddUnlessNull("multipleOf", Number(constraints.MultipleOf));
        schema.AddUnlessNull("minLength", constraints.MinLength ?? NodeValue.Null);
        schema.AddUnlessNull("maxLength", constraints.MaxLength ?? NodeValue.Null);
        schema.AddUnlessNull("pattern", scalar.Pattern ?? constraints.Pattern);
    }

    private static NodeValue Number(string? text) => text is null ? default : Numbers.Parse(text);

    /// <summary>
    /// Adds a record's members in place, or else a reference to its definition. A definition has no <c>type</c> of its own, so that
    /// each use can say whether it allows null.
    /// </summary>
    private void AddRecord(ObjectBuilder schema, RecordModel record)
    {
        if (_inlined < MaxInlined && _depth < MaxInlinedDepth && !_ports!.IsRecursive(record))
        {
            _inlined++;
            _depth++;
            AddMembers(schema, record, null);
            _depth--;
            return;
        }

        if (!_definitionNames.TryGetValue(record.Key, out string? name))
        {
            // The name becomes part of a URI.
            string ascii = new([.. record.SimpleName.Select(c => c < 128 ? c : '_')]);
            name = _names.Take(ascii).TrimStart('@');
            _definitionNames[record.Key] = name;
            _undefined.Enqueue(record);
        }

        schema.Add("$ref", "#/$defs/" + name);
    }
}
