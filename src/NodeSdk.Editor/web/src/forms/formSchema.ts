import type { Json, Schema } from '../api/types';
import { listOf, textOf } from '../document/graph';
import { isObject } from '../document/jsonc';
import { humanize } from '../ui/parts';

/** A schema with the keywords that say which control edits the value. */
export interface ControlSchema extends Schema {
  'x-control'?: 'text' | 'number' | 'json' | 'switch' | 'select' | 'choices';
  'x-options'?: Json[];
  /** Whether empty text differs from no value, which stands for a default. */
  'x-may-be-empty'?: boolean;
  /** Whether it is an entry of a list or a map, which stays as empty text when it is cleared. */
  'x-entry'?: boolean;
}

export interface ControlProps {
  id: string;
  schema: ControlSchema;
  value: Json | undefined;
  onChange: (value: Json | undefined) => void;
}

/** Converts a field's schema and its definitions to the schema that the form library draws. The field shows the label and help itself. */
export function toFormSchema(schema: Schema, definitions: Schema['$defs']): ControlSchema {
  const named = Object.entries(definitions ?? schema.$defs ?? {});
  const references = named.map(([name]) => `#/$defs/${name}`);
  return {
    ...convert(schema, references),
    title: '',
    description: undefined,
    $defs: Object.fromEntries(named.map(([name, definition]) => [name, convert(definition, references)])),
  };
}

/**
 * Converts one schema. It drops the format of a string, because any string may hold templates. A value with no single type is edited as
 * JSON, and so is one whose `$ref` is not among the references. An input's schema is written by hand, so any part may be malformed.
 */
function convert(given: Schema, references: string[], isInSecret = false): ControlSchema {
  const schema: Schema = isObject(given) ? given : {};
  const options = listOf(schema.anyOf ?? schema.oneOf).filter(option => option.type !== 'null');
  if (options.length === 1 && !schema.discriminator) {
    return convert({ ...options[0], ...schema, anyOf: undefined, oneOf: undefined }, references, isInSecret);
  }

  const isSecret = isInSecret || schema['x-secret'];
  const convertChild = (child: Schema): ControlSchema => convert(child, references, isSecret);
  const common: Schema = {
    description: textOf(schema.description),
    title: textOf(schema['x-label']),
    'x-secret': isSecret,
    'x-multiline': schema['x-multiline'],
    'x-option-labels': schema['x-option-labels'],
    'x-placeholder': textOf(schema['x-placeholder']) ?? defaultAsText(schema),
  };
  if (references.includes(schema.$ref ?? '')) {
    return { ...common, $ref: schema.$ref };
  }

  if (Array.isArray(schema.enum)) {
    return { ...common, type: 'string', 'x-control': 'select', 'x-options': schema.enum };
  }

  const type = singleTypeOf(schema);
  const { items } = schema;
  if (type === 'array' && Array.isArray(items?.enum)) {
    return { ...common, type: 'string', 'x-control': 'choices', 'x-options': items.enum, 'x-option-labels': items['x-option-labels'] };
  }

  if (type === 'array' && items && Object.keys(items).length > 0) {
    return { ...common, type, items: asEntry(convertChild(items)) };
  }

  // The properties of a polymorphic type are only those that all its classes share.
  if (type === 'object' && !schema.discriminator && (schema.properties || isObject(schema.additionalProperties))) {
    return { ...common, ...convertObject(schema, convertChild) };
  }

  return { ...common, type: 'string', 'x-control': controlFor(type), 'x-may-be-empty': type === 'string' && !!schema.default };
}

function convertObject(schema: Schema, convertChild: (child: Schema) => ControlSchema): Schema {
  const properties = Object.entries(schema.properties ?? {}).map(([name, child]): [string, Schema] => {
    const title = textOf(child?.['x-label']) ?? humanize(name);
    return [name, { ...convertChild(child), title }];
  });
  const converted: Schema = {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: Array.isArray(schema.required) ? schema.required : undefined,
  };
  if (isObject(schema.additionalProperties)) {
    converted.additionalProperties = asEntry(convertChild(schema.additionalProperties));
  }

  return converted;
}

/** Marks a schema as that of an entry of a list or a map, which starts empty. Otherwise the library writes null, or words of its own. */
function asEntry(schema: ControlSchema): ControlSchema {
  if (!schema['x-control']) {
    return schema;
  }

  return { ...schema, 'x-entry': true, default: schema['x-control'] === 'switch' ? false : '' };
}

/** Returns the schema's type if it has exactly one besides null. */
function singleTypeOf(schema: Schema): string | undefined {
  const types = [schema.type ?? []].flat().filter(type => type !== 'null');
  return types.length === 1 ? types[0] : undefined;
}

function defaultAsText(schema: Schema): string | undefined {
  if (schema.default == null) {
    return undefined;
  }

  return typeof schema.default === 'string' ? schema.default : JSON.stringify(schema.default);
}

function controlFor(type: string | undefined): ControlSchema['x-control'] {
  switch (type) {
    case 'string':
      return 'text';
    case 'boolean':
      return 'switch';
    case 'number':
    case 'integer':
      return 'number';
    default:
      return 'json';
  }
}
