import type { Json, Schema } from '../api/types';
import { type GraphNode, nodesOf, typeOf } from './graph';
import { isObject } from './jsonc';
import { findPort, portsOf } from './ports';

// The server serves a secret as a mask, and a save puts back the one that it holds at that node, parameter and index.
// So a mask that moves would stand for another secret, or for none.

export const MASK = '***';

/** Replaces each masked secret in a value with what `replace` returns. Lists and objects are changed in place. */
export function replaceMasks(
  value: Json | undefined,
  schema: Schema | undefined,
  definitions: Schema['$defs'],
  replace: () => string,
): Json | undefined {
  if (!schema) {
    return value;
  }

  const option = schema.discriminator ? schema : ((schema.anyOf ?? schema.oneOf)?.find(known => known.type !== 'null') ?? schema);
  const definitionName = option.$ref?.split('/').at(-1) ?? '';
  const resolved = definitions?.[definitionName] ?? option;

  // Everything inside a secret is a secret too.
  const replaceInChild = (child: Json | undefined, childSchema: Schema | undefined): Json | undefined =>
    replaceMasks(child, schema['x-secret'] ? schema : childSchema, definitions, replace);

  if (Array.isArray(value)) {
    for (const [i, item] of value.entries()) {
      value[i] = replaceInChild(item, resolved.items) ?? null;
    }
  } else if (isObject(value)) {
    for (const [key, member] of Object.entries(value)) {
      value[key] = replaceInChild(member, memberSchema(resolved, key));
    }
  }

  return value === MASK && schema['x-secret'] ? replace() : value;
}

/** Returns the parameters of a node that hold a masked secret, in a nested graph too. With `clear`, it also empties those secrets. */
export function maskedParameters(node: GraphNode, clear = false): string[] {
  const config = isObject(node.config) ? node.config : {};
  const schema = typeOf(node)?.parameterSchema;
  const masked = new Set<string>();
  for (const [name, value] of Object.entries(config)) {
    const parameter = schema?.properties?.[name];
    if (parameter?.['x-subgraph']) {
      const maskedInside = isObject(value) ? nodesOf(value).flatMap(inner => maskedParameters(inner, clear)) : [];
      if (maskedInside.length > 0) {
        masked.add(name);
      }
    } else {
      config[name] = replaceMasks(value, parameter, schema?.$defs, () => {
        masked.add(name);
        return clear ? '' : MASK;
      });
    }
  }

  return [...masked];
}

function memberSchema({ properties, additionalProperties, discriminator, oneOf }: Schema, key: string): Schema | undefined {
  // As on the server, a member of a polymorphic type is a secret if it is one in any class.
  const inClasses = discriminator ? (oneOf ?? []).flatMap(variant => variant.properties?.[key] ?? []) : [];
  if (inClasses.length > 0 && !properties?.[key]) {
    return inClasses.length === 1 ? inClasses[0] : { 'x-secret': JSON.stringify(inClasses).includes('"x-secret":true') };
  }

  const declared = findPort(portsOf({ properties }), key)?.schema;
  return declared ?? (isObject(additionalProperties) ? additionalProperties : undefined);
}
