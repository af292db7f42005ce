import type { NodeType, Schema } from '../api/types';
import { edgesOf, type Graph, type GraphNode, listOf, typeOf } from './graph';
import { isObject } from './jsonc';

export interface Port {
  name: string;
  schema: Schema;
  isRequired?: boolean;
}

/** Stands for a port that a wire would create. No real one has a dot. */
export const NEW_PORT = '.new';

export const ERROR: Port = {
  name: 'error',
  schema: {
    type: 'object',
    description: 'Taken if the node fails.',
    'x-branch': true,
    properties: { code: { type: 'string' }, message: { type: 'string' }, retryable: { type: 'boolean' } },
  },
};

export function portsOf(schema: Schema | undefined): Port[] {
  return Object.entries(schema?.properties ?? {}).map(([name, port]) => ({
    name,
    schema: port,
    isRequired: schema?.required?.includes(name),
  }));
}

export function parametersOf(type: NodeType | undefined): Port[] {
  return portsOf(type?.parameterSchema).filter(port => port.schema['x-connectable']);
}

/** Its outputs, with any branches that its config names, and without the error. */
export function resultsOf(node: GraphNode): Port[] {
  const type = typeOf(node);
  const source = type?.outputSchema['x-branches-from'];
  const names = source ? (node.config?.[source] ?? type.parameterSchema.properties?.[source]?.default) : undefined;
  const branches = Array.isArray(names) ? names.filter(name => typeof name === 'string') : isObject(names) ? Object.keys(names) : [];
  const schema = { ...(isObject(type?.outputSchema.additionalProperties) ? type.outputSchema.additionalProperties : {}), 'x-branch': true };
  return [...[...new Set(branches)].filter(Boolean).map(name => ({ name, schema })), ...portsOf(type?.outputSchema)];
}

export function findPort(ports: Port[], name: string): Port | undefined {
  return ports.find(port => port.name.toLowerCase() === name.toLowerCase());
}

/** What a nested graph is given by its node: the inputs that its parameter names, and the node's extra ports. */
export function givenInputs(outer: Graph, node: GraphNode, parameter: string): string[] {
  const known = typeOf(node)?.parameterSchema.properties ?? {};
  const wired = edgesOf(outer)
    .filter(edge => edge.to.startsWith(`${node.id}.`))
    .map(edge => edge.to.slice(node.id.length + 1));
  return [
    ...(known[parameter]?.['x-subgraph'] ?? []),
    ...[...wired, ...Object.keys(node.config ?? {})].filter(name => !findPort(portsOf({ properties: known }), name)),
  ];
}

/** Empty if it may be anything. */
export function kindsOf(schema: Schema): string[] {
  const options = listOf(schema.anyOf ?? schema.oneOf).map(kindsOf);
  return options.length > 0
    ? options.some(kinds => kinds.length === 0)
      ? []
      : options.flat()
    : schema.$ref
      ? ['object']
      : [schema.type ?? []].flat();
}

export function describe(schema: Schema): string {
  return (
    kindsOf(schema)
      .filter(kind => kind !== 'null')
      .join(' or ') || 'any'
  );
}

/** Whether some value could fit both. Null alone does not count. The server makes the finer checks. */
export function fits(from: Schema, to: Schema): boolean {
  const [given, wanted] = [from, to].map(schema =>
    kindsOf(schema)
      .filter(kind => kind !== 'null')
      .map(kind => (kind === 'integer' ? 'number' : kind)),
  ) as [string[], string[]];
  return given.length === 0 || wanted.length === 0 || given.some(kind => wanted.includes(kind));
}
