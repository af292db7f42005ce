import type { NodeType, Owner } from '../api/types';
import type { Graph, GraphNode } from './graph';
import { NEW_PORT, outputPortsOf, parametersOf } from './ports';
import { type Endpoint, sourceSchema, whyCannotConnect } from './wiring';

/** Where a new node is to go: after one port, before another, or between the two. */
export interface InsertionPoint {
  from?: Endpoint;
  to?: Endpoint;
}

/** The ports of a new node by which it would be connected. */
export interface FittingPorts {
  parameter?: string;
  output?: string;
}

/** The id under which a node is tried in a graph. No real node has it. */
const TRIAL_ID = '\0';

/** Returns the ports by which a new node of this type would best be connected, or nothing if the type does not fit here. */
export function findFittingPorts(
  graph: Graph,
  owner: Owner | undefined,
  { from, to }: InsertionPoint,
  type: NodeType,
): FittingPorts | undefined {
  if (!from && !to) {
    return {};
  }

  if (type.kind === 'annotation' || (from && type.kind === 'start')) {
    return undefined;
  }

  const node = { id: TRIAL_ID, type: type.id };
  const trial = { ...graph, nodes: [...(graph.nodes ?? []), node] };
  const parameter =
    from && candidateParameters(graph, from, type).find(port => !whyCannotConnect(trial, owner, from, { node: TRIAL_ID, port }));
  if (from && parameter === undefined) {
    return undefined;
  }

  const output = to && candidateOutputs(node, to).find(port => !whyCannotConnect(trial, owner, { node: TRIAL_ID, port }, to));
  if (to && output === undefined) {
    return undefined;
  }

  return { parameter, output };
}

/** Lists the ports that an edge could lead to, best first: required parameters, other parameters, a new one, and the bare node. */
function candidateParameters(graph: Graph, from: Endpoint, type: NodeType): string[] {
  const names = parametersOf(type)
    .sort((a, b) => Number(!a.isRequired) - Number(!b.isRequired))
    .map(port => port.name);
  if (type.parameterSchema['x-extra-parameters']) {
    names.push(NEW_PORT);
  }

  // A branch may lead to a node that has no use for its value.
  if (!from.port || sourceSchema(graph, from)['x-branch']) {
    names.push('');
  }

  return names;
}

/** Lists the ports that an edge could leave from, with the primary output first. An edge to a bare node leaves from the bare node. */
function candidateOutputs(node: GraphNode, to: Endpoint): string[] {
  if (!to.port) {
    return [''];
  }

  return outputPortsOf(node)
    .sort((a, b) => Number(!a.schema['x-primary']) - Number(!b.schema['x-primary']))
    .map(port => port.name);
}
