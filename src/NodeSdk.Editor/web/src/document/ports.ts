import type { NodeType, Schema } from '../api/types';
import { edgesOf, type Graph, type GraphNode, listOf, typeOf } from './graph';
import { isObject } from './jsonc';

export interface Port {
  name: string;
  schema: Schema;
  isRequired?: boolean;
}

/** The name of the port that creates a real one when an edge is drawn to it. No real port has a dot in its name. */
export const NEW_PORT = '.new';

/** The output that is taken when a node fails. */
export const ERROR_PORT: Port = {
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

/** Returns the parameters that an edge can lead to. */
export function parametersOf(type: NodeType | undefined): Port[] {
  return portsOf(type?.parameterSchema).filter(port => port.schema['x-connectable']);
}

/** Returns a node's outputs, with any branches that its config names, and without the error. */
export function outputPortsOf(node: GraphNode): Port[] {
  const outputSchema = typeOf(node)?.outputSchema;
  const valueSchema = isObject(outputSchema?.additionalProperties) ? outputSchema.additionalProperties : {};
  const branchSchema = { ...valueSchema, 'x-branch': true };
  const branchNames = [...new Set(configuredBranches(node))].filter(name => name !== '');
  return [...branchNames.map(name => ({ name, schema: branchSchema })), ...portsOf(outputSchema)];
}

/** Finds a port by its name, in any letter case. */
export function findPort(ports: Port[], name: string): Port | undefined {
  return ports.find(port => port.name.toLowerCase() === name.toLowerCase());
}

/** Returns the inputs that a nested graph gets from its node: those that its parameter names, and the node's extra parameters. */
export function givenInputs(outer: Graph, node: GraphNode, parameter: string): string[] {
  const schema = typeOf(node)?.parameterSchema;
  const prefix = `${node.id}.`;
  const connected = edgesOf(outer)
    .filter(edge => edge.to.startsWith(prefix))
    .map(edge => edge.to.slice(prefix.length));
  const configured = Object.keys(node.config ?? {});
  const extras = [...connected, ...configured].filter(name => !findPort(portsOf(schema), name));
  return [...(schema?.properties?.[parameter]?.['x-subgraph'] ?? []), ...extras];
}

/** Describes a schema's types in words, such as "string or number". */
export function describeType(schema: Schema): string {
  return nonNullTypesOf(schema).join(' or ') || 'any';
}

/** Whether some value other than null could match both schemas. The server makes the finer checks. */
export function isCompatible(from: Schema, to: Schema): boolean {
  const widen = (type: string): string => (type === 'integer' ? 'number' : type);
  const given = nonNullTypesOf(from).map(widen);
  const wanted = nonNullTypesOf(to).map(widen);
  return given.length === 0 || wanted.length === 0 || given.some(type => wanted.includes(type));
}

/** Returns the names of the branches that a parameter lists, as the cases of a switch do. */
function configuredBranches(node: GraphNode): string[] {
  const type = typeOf(node);
  const parameter = type?.outputSchema['x-branches-from'];
  if (!parameter) {
    return [];
  }

  const names = node.config?.[parameter] ?? type.parameterSchema.properties?.[parameter]?.default;
  if (Array.isArray(names)) {
    return names.filter(name => typeof name === 'string');
  }

  return isObject(names) ? Object.keys(names) : [];
}

function nonNullTypesOf(schema: Schema): string[] {
  return jsonTypesOf(schema).filter(type => type !== 'null');
}

/** Returns the JSON types that a schema allows. The list is empty if it allows any. */
function jsonTypesOf(schema: Schema): string[] {
  const options = listOf(schema.anyOf ?? schema.oneOf).map(jsonTypesOf);
  if (options.length > 0) {
    return options.some(types => types.length === 0) ? [] : options.flat();
  }

  return schema.$ref ? ['object'] : [schema.type ?? []].flat();
}
