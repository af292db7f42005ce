namespace NodeSdk.Schemas;

/// <summary>Lists the keywords of JSON Schema 2020-12 by how they are treated.</summary>
internal static class SchemaKeywords
{
    /// <summary>The keywords that are enforced.</summary>
    public static readonly string[] Assertions =
    [
        "type",
        "enum",
        "const",
        "minimum",
        "maximum",
        "exclusiveMinimum",
        "exclusiveMaximum",
        "multipleOf",
        "minLength",
        "maxLength",
        "pattern",
        "format",
        "items",
        "minItems",
        "maxItems",
        "uniqueItems",
        "properties",
        "required",
        "additionalProperties",
    ];

    /// <summary>The keywords that only describe a value.</summary>
    public static readonly string[] Annotations =
    [
        "title",
        "description",
        "default",
        "examples",
        "deprecated",
        "readOnly",
        "writeOnly",
        "$comment",
        "$schema",
        "$id",
        "contentEncoding",
        "contentMediaType",
        "contentSchema",
    ];

    /// <summary>The keywords that are refused, because they would not be enforced.</summary>
    public static readonly string[] Unsupported =
    [
        "$ref",
        "$defs",
        "$anchor",
        "$dynamicRef",
        "$dynamicAnchor",
        "$vocabulary",
        "definitions",
        "allOf",
        "anyOf",
        "oneOf",
        "not",
        "if",
        "then",
        "else",
        "prefixItems",
        "additionalItems",
        "contains",
        "minContains",
        "maxContains",
        "unevaluatedItems",
        "patternProperties",
        "propertyNames",
        "minProperties",
        "maxProperties",
        "dependencies",
        "dependentRequired",
        "dependentSchemas",
        "unevaluatedProperties",
    ];

    /// <summary>The usual spelling of every keyword, by its name in any letter case.</summary>
    public static readonly Dictionary<string, string> Spellings = Assertions
        .Concat(Annotations)
        .Concat(Unsupported)
        .ToDictionary(keyword => keyword, StringComparer.OrdinalIgnoreCase);
}
