import type { Json, Schema } from '../api/types';
import { type GraphNode, nodesOf, typeOf } from './graph';
import { isObject } from './jsonc';
import { findPort, portsOf } from './ports';

// The server serves a secret as a mask, and a save puts back the one that it holds at that node, parameter and index.
// So a mask that moves would stand for another secret, or for none.

export const MASK = '***';

type Replace = () => string;

/** Gives the value with what `replace` gives in place of each masked secret. It is changed in place. */
export function replaceMasks(
  value: Json | undefined,
  schema: Schema | undefined,
  definitions: Schema['$defs'],
  replace: Replace,
): Json | undefined {
  if (!schema) return value;

  const option = (schema.anyOf ?? schema.oneOf)?.find(known => known.type !== 'null') ?? schema;
  const { items, properties, additionalProperties } = definitions?.[option.$ref?.split('/').at(-1) ?? ''] ?? option;
  const inner = (child: Json | undefined, own: Schema | undefined): Json | undefined =>
    replaceMasks(child, schema['x-secret'] ? schema : own, definitions, replace);
  if (Array.isArray(value)) value.forEach((item, i) => (value[i] = inner(item, items) ?? null));
  else if (isObject(value))
    Object.keys(value).forEach(
      key =>
        (value[key] = inner(
          value[key],
          findPort(portsOf({ properties }), key)?.schema ?? (isObject(additionalProperties) ? additionalProperties : undefined),
        )),
    );
  return value === MASK && schema['x-secret'] ? replace() : value;
}

/** The parameters of a node that hold a masked secret, in a nested graph too. With `clears`, those secrets are emptied. */
export function maskedParameters(node: GraphNode, clears = false): string[] {
  const [config, schema] = [isObject(node.config) ? node.config : {}, typeOf(node)?.parameterSchema];
  return Object.keys(config).filter(name => {
    const [value, parameter] = [config[name], schema?.properties?.[name]];
    if (parameter?.['x-subgraph']) return isObject(value) && nodesOf(value).flatMap(inner => maskedParameters(inner, clears)).length > 0;

    let found = 0;
    config[name] = replaceMasks(value, parameter, schema?.$defs, () => (found++, clears ? '' : MASK));
    return found > 0;
  });
}
