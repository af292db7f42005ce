import type { JsonObject, NodeType } from '../api/types';
import {
  edgesOf,
  findNode,
  type Graph,
  type GraphEdge,
  type GraphNode,
  INPUTS,
  joinEndpoint,
  nodesOf,
  outputsOf,
  type Point,
  splitEndpoint,
  unusedName,
} from './graph';
import { isObject } from './jsonc';
import { ERROR_PORT, findPort, outputPortsOf, parametersOf, portsOf } from './ports';
import { maskedParameters } from './secrets';
import { changeReferences } from './templates';
import { disconnect, parseEndpoint } from './wiring';

/** Returns the wanted id, with a number after it if the graph has such a node already. */
export function unusedId(graph: Graph, wanted: string): string {
  return unusedName(wanted, [INPUTS, ...nodesOf(graph).map(node => node.id)]);
}

/** Adds a node, and returns its id. A parameter that requires a nested graph, such as a loop's body, starts with an empty one. */
export function addNode(graph: Graph, type: NodeType, position: Point, config?: JsonObject): string {
  const bodies = portsOf(type.parameterSchema)
    .filter(port => port.schema['x-subgraph'] && port.isRequired)
    .map(port => [port.name, {}] as const);
  const id = unusedId(graph, type.id.slice(type.id.indexOf(':') + 1));
  graph.nodes ??= [];
  graph.nodes.push({
    id,
    type: type.id,
    position: { x: Math.round(position.x), y: Math.round(position.y) },
    config: bodies.length > 0 ? { ...Object.fromEntries(bodies), ...config } : config,
  });
  return id;
}

/** Removes nodes with their edges, and detaches their notes. */
export function removeNodes(graph: Graph, ids: Set<string>): void {
  const removed = new Set(nodesOf(graph).filter(node => ids.has(node.id)));
  if (removed.size === 0) {
    return;
  }

  graph.nodes = graph.nodes?.filter(node => !removed.has(node));

  // The inputs can be selected along with nodes, but they stay, and so do their edges.
  const isRemoved = (id: string): boolean => id !== INPUTS && ids.has(id);
  disconnect(graph, edge => isRemoved(parseEndpoint(edge.from).node) || isRemoved(parseEndpoint(edge.to).node));
  for (const { 'x-view': view } of nodesOf(graph)) {
    if (view?.attachedTo != null && ids.has(view.attachedTo)) {
      delete view.attachedTo;
    }
  }
}

/** Changes the ids of nodes, and the edges, outputs, notes and templates that refer to them. */
export function renameNodes(graph: Graph, names: Map<string, string>): void {
  changeEndpoints(graph, (node, port) => joinEndpoint(names.get(node) ?? node, port));
  for (const node of nodesOf(graph)) {
    const view = node['x-view'];
    node.id = names.get(node.id) ?? node.id;
    if (view?.attachedTo) {
      view.attachedTo = names.get(view.attachedTo) ?? view.attachedTo;
    }

    changeReferences(node, 'nodes', name => names.get(name));
  }
}

/** Changes the name of an input, and the edges, outputs, templates and triggers that refer to it. */
export function renameInput(graph: Graph, from: string, to: string): void {
  graph.inputs = renameKey(graph.inputs ?? {}, from, to);
  changeEndpoints(graph, (node, port) => joinEndpoint(node, node === INPUTS && port === from ? to : port));
  for (const node of nodesOf(graph)) {
    const trigger = node['x-trigger'];
    changeReferences(node, 'inputs', name => (name === from ? to : undefined));
    if (isObject(trigger?.inputs)) {
      trigger.inputs = renameKey(trigger.inputs, from, to);
    }
  }
}

/** Returns a copy of the object in which one key is renamed, and keeps its place. */
export function renameKey<T>(object: Record<string, T>, from: string, to: string): Record<string, T> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key === from ? to : key, value]));
}

/** Changes a node's type. It keeps the settings and edges that the new type has ports for, and returns the names of the rest. */
export function changeType(graph: Graph, id: string, type: NodeType): string[] {
  const node = findNode(graph, id)!;
  const maskedBefore = maskedParameters(node);
  node.type = type.id;
  node.version = undefined;

  // Where the new type has no secret, a mask would be saved as the value.
  const maskedAfter = maskedParameters(node);
  const noLongerSecret = maskedBefore.filter(name => !maskedAfter.includes(name));

  const lost = new Set<string>();
  for (const name of Object.keys(node.config ?? {})) {
    if (noLongerSecret.includes(name) || !acceptsSetting(type, name)) {
      delete node.config![name];
      lost.add(name);
    }
  }

  disconnect(graph, edge => {
    const port = findMissingPort(edge, node, type);
    if (port) {
      lost.add(port);
    }

    return !!port;
  });
  return [...lost];
}

function acceptsSetting({ parameterSchema }: NodeType, name: string): boolean {
  return !!parameterSchema['x-extra-parameters'] || !!findPort(portsOf(parameterSchema), name)?.schema['x-configurable'];
}

/** Returns the name of the port by which an edge leaves or reaches the node, if the node's type has no such port. */
function findMissingPort(edge: GraphEdge, node: GraphNode, type: NodeType): string | undefined {
  const from = parseEndpoint(edge.from);
  if (from.node === node.id && !findPort([...outputPortsOf(node), ERROR_PORT], from.port)) {
    return from.port;
  }

  const to = parseEndpoint(edge.to);
  if (to.node === node.id && !type.parameterSchema['x-extra-parameters'] && !findPort(parametersOf(type), to.port)) {
    return to.port;
  }

  return undefined;
}

/** Replaces both ends of every edge, and the source of every output. */
function changeEndpoints(graph: Graph, change: (node: string, port: string) => string): void {
  for (const edge of edgesOf(graph)) {
    edge.from = change(...splitEndpoint(edge.from));
    edge.to = change(...splitEndpoint(edge.to));
  }

  for (const [name, from] of outputsOf(graph)) {
    graph.outputs![name] = change(...splitEndpoint(from));
  }
}
