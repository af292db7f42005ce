import type { NodeType, Owner } from '../api/types';
import type { Graph } from './graph';
import { NEW_PORT, parametersOf, resultsOf } from './ports';
import { type End, sourceSchema, whyNotWired } from './wiring';

/** Where a new node is to go: after one end, before another, or between the two. */
export interface Gap {
  from?: End;
  to?: End;
}

/** The ports by which a node would be wired into a gap. */
export interface Fit {
  parameter?: string;
  output?: string;
}

export function fitInto(graph: Graph, owner: Owner | undefined, { from, to }: Gap, type: NodeType): Fit | undefined {
  if (type.kind === 'annotation' || (from && type.kind === 'start')) return from || to ? undefined : {};

  const node = { id: '\0', type: type.id };
  const trial = { ...graph, nodes: [...(graph.nodes ?? []), node] };
  const parameters = parametersOf(type)
    .sort((a, b) => Number(!a.isRequired) - Number(!b.isRequired))
    .map(port => port.name);
  const outputs = resultsOf(node)
    .sort((a, b) => Number(!a.schema['x-primary']) - Number(!b.schema['x-primary']))
    .map(port => port.name);

  // A branch may lead to a node that has no use for its value.
  const takers = [
    ...parameters,
    ...(type.parameterSchema['x-extra-parameters'] ? [NEW_PORT] : []),
    ...(from && (!from.port || sourceSchema(graph, from)['x-branch']) ? [''] : []),
  ];
  const parameter = from && takers.find(port => !whyNotWired(trial, owner, from, { node: node.id, port }));
  const output = to && (to.port ? outputs : ['']).find(port => !whyNotWired(trial, owner, { node: node.id, port }, to));
  return (from && parameter === undefined) || (to && output === undefined) ? undefined : { parameter, output };
}
