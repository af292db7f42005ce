import type { JsonObject, NodeType } from '../api/types';
import {
  edgesOf,
  findNode,
  type Graph,
  type GraphNode,
  INPUTS,
  joinEnd,
  nodesOf,
  outputsOf,
  type Point,
  splitEnd,
  unusedName,
} from './graph';
import { isObject } from './jsonc';
import { ERROR, findPort, parametersOf, portsOf, resultsOf } from './ports';
import { maskedParameters } from './secrets';
import { changeReferences } from './templates';
import { disconnect } from './wiring';

export function unusedId(graph: Graph, wanted: string): string {
  return unusedName(wanted, [INPUTS, ...nodesOf(graph).map(node => node.id)]);
}

/** A loop starts with an empty body. */
export function addNode(graph: Graph, type: NodeType, position: Point, config?: JsonObject): string {
  const bodies = portsOf(type.parameterSchema)
    .filter(port => port.schema['x-subgraph'] && port.isRequired)
    .map(port => [port.name, {}] as const);
  const id = unusedId(graph, type.id.slice(type.id.indexOf(':') + 1));
  (graph.nodes ??= []).push({
    id,
    type: type.id,
    position: { x: Math.round(position.x), y: Math.round(position.y) },
    config: bodies.length > 0 ? { ...Object.fromEntries(bodies), ...config } : config,
  });
  return id;
}

export function removeNodes(graph: Graph, ids: Set<string>): void {
  const gone = new Set(nodesOf(graph).filter(node => ids.has(node.id)));
  if (gone.size === 0) return;

  graph.nodes = graph.nodes?.filter(node => !gone.has(node));
  disconnect(graph, edge => [edge.from, edge.to].map(end => splitEnd(end)[0]).some(id => id !== INPUTS && ids.has(id)));
  nodesOf(graph)
    .filter(node => ids.has(node['x-view']?.attachedTo ?? INPUTS))
    .forEach(node => delete node['x-view']?.attachedTo);
}

/** Changes ids, and all that refers to them. */
export function renameNodes(graph: Graph, names: Map<string, string>): void {
  changeEnds(graph, (node, port) => joinEnd(names.get(node) ?? node, port));
  for (const node of nodesOf(graph)) {
    const view = node['x-view'];
    node.id = names.get(node.id) ?? node.id;
    if (view?.attachedTo) view.attachedTo = names.get(view.attachedTo) ?? view.attachedTo;
    changeReferences(node, 'nodes', name => names.get(name));
  }
}

export function renameInput(graph: Graph, from: string, to: string): void {
  graph.inputs = renameKey(graph.inputs ?? {}, from, to);
  changeEnds(graph, (node, port) => joinEnd(node, node === INPUTS && port === from ? to : port));
  for (const node of nodesOf(graph)) {
    const trigger = node['x-trigger'];
    changeReferences(node, 'inputs', name => (name === from ? to : undefined));
    if (isObject(trigger?.inputs)) trigger.inputs = renameKey(trigger.inputs, from, to);
  }
}

export function renameKey<T>(object: Record<string, T>, from: string, to: string): Record<string, T> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key === from ? to : key, value]));
}

/** Keeps the settings and wires that the new type has too, and gives the names of the rest. */
export function changeType(graph: Graph, id: string, type: NodeType): string[] {
  const masked = maskedParameters(findNode(graph, id)!);
  const node: GraphNode = Object.assign(findNode(graph, id)!, { type: type.id, version: undefined });
  const takesAny = type.parameterSchema['x-extra-parameters'];

  // Where the new type has no secret, a mask would be saved as the value.
  const unmasked = masked.filter(name => !maskedParameters(node).includes(name));
  const lost = Object.keys(node.config ?? {}).filter(
    name => unmasked.includes(name) || (!takesAny && !findPort(portsOf(type.parameterSchema), name)?.schema['x-configurable']),
  );
  lost.forEach(name => delete node.config![name]);
  disconnect(graph, edge => {
    const [[source, output], [target, parameter]] = [splitEnd(edge.from), splitEnd(edge.to)];
    const missing =
      source === id && !findPort([...resultsOf(node), ERROR], output)
        ? output
        : target === id && !takesAny && !findPort(parametersOf(type), parameter)
          ? parameter
          : '';
    return missing !== '' && lost.push(missing) > 0;
  });
  return [...new Set(lost)];
}

function changeEnds(graph: Graph, change: (node: string, port: string) => string): void {
  edgesOf(graph).forEach(edge => Object.assign(edge, { from: change(...splitEnd(edge.from)), to: change(...splitEnd(edge.to)) }));
  outputsOf(graph).forEach(([name, from]) => (graph.outputs![name] = change(...splitEnd(from))));
}
