using NodeSdk.Generators.Model;
using NodeSdk.Values;

namespace NodeSdk.Generators.Emit;

/// <summary>Writes the JSON Schema (2020-12) of a node's parameters or outputs.</summary>
internal sealed class SchemaEmitter
{
    /// <summary>Records are written in place, which reads best, until that would repeat or nest them too much.</summary>
    private const int MaxInlined = 64;
    private const int MaxInlinedDepth = 8;

    private readonly PortsModel? _ports;
    private readonly bool _isInput;
    private readonly Identifiers _names = new();
    private readonly Dictionary<string, string> _definitionNames = [];
    private readonly Queue<RecordModel> _undefined = [];
    private int _inlined;
    private int _depth;

    private SchemaEmitter(PortsModel? ports, bool isInput)
    {
        _ports = ports;
        _isInput = isInput;
    }

    public static NodeValue OfPorts(PortsModel ports, bool areParameters)
    {
        var emitter = new SchemaEmitter(ports, isInput: areParameters);
        ObjectBuilder schema = new() { { "$schema", "https://json-schema.org/draft/2020-12/schema" }, { "type", "object" } };
        emitter.AddMembers(schema, ports.Root, (member, port) => AddPortKeywords(member, port, areParameters));
        schema.AddIfTrue("x-extra-parameters", ports.Root.Members.Any(member => member.Wrapper == Wrapper.Extras));
        if (ports.Root.Members.FirstOrDefault(member => member.Wrapper == Wrapper.NamedBranch) is { } branches)
        {
            ObjectBuilder value = emitter.Describe(branches.Type);
            emitter.AddAnnotations(value, branches);
            schema.Add("additionalProperties", value.BuildWithLastOfEach());
            schema.Add("x-branches-from", branches.BranchesFrom);
        }

        return emitter.Finish(schema);
    }

    /// <summary>Returns the schema of one type by itself. <paramref name="ports"/> is needed only if it contains a record.</summary>
    public static NodeValue OfType(TypeModel type, PortsModel? ports)
    {
        var emitter = new SchemaEmitter(ports, isInput: true);
        return emitter.Finish(emitter.Describe(type));
    }

    private NodeValue Finish(ObjectBuilder schema)
    {
        var definitions = new ObjectBuilder();
        while (_undefined.Count > 0)
        {
            RecordModel record = _undefined.Dequeue();
            var definition = new ObjectBuilder();
            AddMembers(definition, record, null, mayBeNull: true);
            definitions.Add(_definitionNames[record.Key], definition.Build());
        }

        if (definitions.Count > 0)
        {
            schema.Add("$defs", definitions.Build());
        }

        return schema.Build();
    }

    private void AddMembers(ObjectBuilder schema, RecordModel record, Action<MemberModel, ObjectBuilder>? addMore, bool mayBeNull = false)
    {
        if (record.Polymorphism is { } polymorphism)
        {
            AddVariants(schema, polymorphism, mayBeNull);
            return;
        }

        schema.Add("properties", DescribeMembers(record, addMore).Build());
        schema.AddUnlessEmpty("required", RequiredOf(record));
        AddAdditionalProperties(schema, record);
    }

    private ObjectBuilder DescribeMembers(RecordModel record, Action<MemberModel, ObjectBuilder>? addMore)
    {
        var properties = new ObjectBuilder();
        foreach (MemberModel member in record.Ports)
        {
            ObjectBuilder property =
                member.Wrapper == Wrapper.BareBranch ? new() { { "type", "boolean" }, { "const", true } } : Describe(member.Type);
            AddAnnotations(property, member);
            addMore?.Invoke(member, property);

            // The schema of a converter may have annotations too.
            properties.Add(member.PortName, property.BuildWithLastOfEach());
        }

        return properties;
    }

    private static IEnumerable<string> RequiredOf(RecordModel record) =>
        record.Ports.Where(member => member.IsRequired).Select(member => member.PortName);

    private static void AddAdditionalProperties(ObjectBuilder schema, RecordModel record)
    {
        if (record.Members.Any(member => member.IsExtensionData))
        {
            schema.Add("additionalProperties", NodeValue.CreateObject());
        }
        else if (record.IsClosed && !record.Members.Any(member => member.Wrapper == Wrapper.Extras))
        {
            schema.Add("additionalProperties", false);
        }
    }

    /// <summary>Adds the members that every class of a polymorphic type has, and then a whole schema for each class.</summary>
    private void AddVariants(ObjectBuilder schema, Polymorphism polymorphism, bool mayBeNull)
    {
        RecordModel? shared = FindShared(polymorphism);
        schema.Add("properties", shared is null ? NodeValue.CreateObject() : DescribeMembers(shared, null).Build());
        schema.AddUnlessEmpty("required", shared is null ? [] : RequiredOf(shared));

        // JSON that a person wrote can never be a subclass that has no discriminator, and one that is written fits its base type too.
        Variant[] variants = [.. polymorphism.Variants.Where(variant => !_isInput || variant.IsBase || variant.Discriminator is not null)];
        bool overlap = Array.Exists(variants, variant => variant is { IsBase: false, Discriminator: null });
        IEnumerable<NodeValue> options = variants.SelectMany(variant => DescribeVariant(polymorphism, variant));
        if (mayBeNull)
        {
            // Null fits any schema that only lists members, and must fit exactly one.
            options = options.Select(option => option.With("type", "object")).Append(NodeValue.CreateObject(("type", "null")));
        }

        schema.Add(overlap ? "anyOf" : "oneOf", NodeValue.CreateArray(options));
        schema.Add("discriminator", NodeValue.CreateObject(("propertyName", polymorphism.Discriminator)));
    }

    /// <summary>Returns a concrete base type without the members that a subclass writes in another form, or may leave out.</summary>
    private RecordModel? FindShared(Polymorphism polymorphism)
    {
        if (polymorphism.Base is not { } baseType)
        {
            return null;
        }

        RecordModel[] classes = [.. polymorphism.Variants.Select(variant => _ports!.RecordOf(variant.Type))];
        RecordModel record = _ports!.RecordOf(baseType.Type);
        return record with { Members = [.. record.Members.Where(member => classes.All(one => HasSame(one, member)))] };

        static bool HasSame(RecordModel owner, MemberModel member) =>
            owner.Members.Any(own => own.PortName == member.PortName && own.Type == member.Type && (own.IsRequired || !member.IsRequired));
    }

    /// <summary>Returns the schemas of one class. The base type is read without a discriminator too, even if it has one.</summary>
    private IEnumerable<NodeValue> DescribeVariant(Polymorphism polymorphism, Variant variant)
    {
        if (variant.Discriminator is { } discriminator)
        {
            yield return DescribeVariant(polymorphism, variant, NodeValue.CreateObject(("const", NodeValue.ParseTrusted(discriminator))));
        }

        if (variant.Discriminator is null || (variant.IsBase && _isInput))
        {
            IEnumerable<NodeValue> known = polymorphism
                .Variants.Select(one => one.Discriminator)
                .OfType<string>()
                .Select(NodeValue.ParseTrusted);
            NodeValue unknown = NodeValue.CreateObject(("not", NodeValue.CreateObject(("enum", NodeValue.CreateArray(known)))));
            yield return DescribeVariant(polymorphism, variant, _isInput && polymorphism.IgnoresUnknownDiscriminators ? unknown : false);
        }
    }

    private NodeValue DescribeVariant(Polymorphism polymorphism, Variant variant, NodeValue discriminator)
    {
        RecordModel record = _ports!.RecordOf(variant.Type);
        string name = polymorphism.Discriminator;
        IEnumerable<Member> members = DescribeMembers(record, null).Where(member => member.Name != name);
        ObjectBuilder schema = new() { { "title", record.SimpleName } };
        schema.AddUnlessNull("description", record.Description);
        schema.Add("properties", NodeValue.FromMembers([new Member(name, discriminator), .. members]));
        schema.AddUnlessEmpty(
            "required",
            discriminator.TryGet("const", out _) ? RequiredOf(record).Prepend(name).Distinct() : RequiredOf(record)
        );
        AddAdditionalProperties(schema, record);
        return schema.Build();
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

        schema.AddIfTrue("writeOnly", member.Omission == Omission.Always);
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
        switch (type.Form)
        {
            case ValueObjectForm:
                return Describe(type.Element! with { AllowsNull = declared.AllowsNull });
            case ConverterForm converter:
                return ScalarSchemas.OfConverter(converter, declared.AllowsNull);
        }

        var schema = new ObjectBuilder();
        ScalarSchemas.AddType(schema, type, declared.AllowsNull, _isInput);
        ScalarSchemas.AddAllowedValues(schema, type, declared.AllowsNull);
        switch (type.Kind)
        {
            case PortKind.Scalar:
                ScalarSchemas.AddKeywords(schema, type, _isInput);
                break;
            case PortKind.List or PortKind.Set:
                schema.Add("items", Describe(type.Element!).Build());
                schema.AddUnlessNull("minItems", type.Constraints.MinLength ?? NodeValue.Null);
                schema.AddUnlessNull("maxItems", type.Constraints.MaxLength ?? NodeValue.Null);
                schema.AddIfTrue("uniqueItems", type.Kind == PortKind.Set || type.Constraints.UniqueItems);
                break;
            case PortKind.Dictionary:
                schema.AddUnlessNull("propertyNames", type.Key is null ? default : ScalarSchemas.OfKey(type.Key));
                schema.Add("additionalProperties", Describe(type.Element!).Build());
                break;
            case PortKind.Record:
                AddRecord(schema, _ports!.RecordOf(type), declared.AllowsNull);
                break;
        }

        return schema;
    }

    /// <summary>
    /// Adds a record's members in place, or else a reference to its definition. A definition has no <c>type</c> of its own, so that
    /// each use can say whether it allows null.
    /// </summary>
    private void AddRecord(ObjectBuilder schema, RecordModel record, bool mayBeNull)
    {
        if (_inlined < MaxInlined && _depth < MaxInlinedDepth && !_ports!.IsRecursive(record))
        {
            _inlined++;
            _depth++;
            AddMembers(schema, record, null, mayBeNull);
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
