import type { Schema } from '../api/types';
import { listOf, textOf } from '../document/graph';
import { isObject } from '../document/jsonc';
import { humanize } from '../ui/parts';

/**
 * The schema that the form library draws. A string may hold templates whatever its format. A value of no one type is typed as JSON,
 * and so is one whose `$ref` is not among the references. An input's schema is written by hand, so any part may be malformed.
 */
export function toFormSchema(given: Schema, references: string[], isSecret = false): Schema {
  const schema: Schema = isObject(given) ? given : {};
  const options = listOf(schema.anyOf ?? schema.oneOf).filter(option => option.type !== 'null');
  if (options.length === 1) return toFormSchema({ ...options[0], ...schema, anyOf: undefined, oneOf: undefined }, references, isSecret);

  const secret = isSecret || schema['x-secret'];
  const types = [schema.type ?? []].flat().filter(type => type !== 'null');
  const inner = (child: Schema): Schema => toFormSchema(child, references, secret);
  const kept: Schema = {
    description: textOf(schema.description),
    title: textOf(schema['x-label']),
    'x-secret': secret,
    'x-multiline': schema['x-multiline'],
    'x-option-labels': schema['x-option-labels'],
    'x-placeholder':
      textOf(schema['x-placeholder']) ??
      (schema.default == null ? undefined : typeof schema.default === 'string' ? schema.default : JSON.stringify(schema.default)),
  };
  const type = types.length === 1 ? types[0] : undefined;
  if (references.includes(schema.$ref ?? '')) return { ...kept, $ref: schema.$ref };
  if (Array.isArray(schema.enum)) return { ...kept, type: 'string', 'x-control': 'select', 'x-options': schema.enum } as Schema;
  if (type === 'array' && Array.isArray(schema.items?.enum))
    return {
      ...kept,
      type: 'string',
      'x-control': 'choices',
      'x-options': schema.items.enum,
      'x-option-labels': schema.items['x-option-labels'],
    } as Schema;
  if (type === 'array' && schema.items && Object.keys(schema.items).length > 0)
    return { ...kept, type, items: entryOf(inner(schema.items)) };
  if (type === 'object' && (schema.properties || isObject(schema.additionalProperties))) {
    const properties = Object.fromEntries(
      Object.entries(schema.properties ?? {}).map(([name, child]) => [
        name,
        { ...inner(child), title: textOf(child?.['x-label']) ?? humanize(name) },
      ]),
    );
    return {
      ...kept,
      type,
      properties,
      required: Array.isArray(schema.required) ? schema.required : undefined,
      ...(isObject(schema.additionalProperties) && { additionalProperties: entryOf(inner(schema.additionalProperties)) }),
    };
  }

  return {
    ...kept,
    'x-may-be-empty': type === 'string' && !!schema.default,
    type: 'string',
    'x-control': type === 'string' ? 'text' : type === 'boolean' ? 'switch' : type === 'number' || type === 'integer' ? 'number' : 'json',
  } as Schema;
}

/** A new entry of a list or a map starts empty. Without this the library writes null, or words of its own. */
function entryOf(schema: Schema): Schema {
  return 'x-control' in schema
    ? ({ ...schema, 'x-entry': true, default: schema['x-control'] === 'switch' ? false : '' } as Schema)
    : schema;
}
