import type { NodeType, Owner, Schema } from '../api/types';
import {
  edgesOf,
  findNode,
  type Graph,
  type GraphEdge,
  INPUTS,
  inputsOf,
  joinEndpoint,
  nodesOf,
  OUTPUTS,
  outputsOf,
  splitEndpoint,
  typeOf,
  unusedName,
} from './graph';
import { unmetDependency } from './owner';
import { describeType, ERROR_PORT, findPort, isCompatible, NEW_PORT, outputPortsOf, parametersOf, portsOf } from './ports';
import { referencesOf } from './templates';

/** One end of an edge. The port is empty for the bare node, where an edge sets only the order. */
export interface Endpoint {
  node: string;
  port: string;
}

export function parseEndpoint(text: string): Endpoint {
  const [node, port] = splitEndpoint(text);
  return { node, port };
}

/** Returns the schema of the output, or the graph's input, that an edge leaves from. */
export function sourceSchema(graph: Graph, end: Endpoint): Schema {
  const node = findNode(graph, end.node);
  if (node) {
    return findPort([...outputPortsOf(node), ERROR_PORT], end.port)?.schema ?? {};
  }

  return new Map(inputsOf(graph)).get(end.port) ?? {};
}

/** Returns the schema of the parameter that an edge leads to. */
export function targetSchema(graph: Graph, end: Endpoint): Schema {
  const node = findNode(graph, end.node);
  return (node && findPort(parametersOf(typeOf(node)), end.port)?.schema) ?? {};
}

/** Returns the nodes that must settle before this one, because of edges or templates. The nearest come first. */
export function upstreamOf(graph: Graph, id: string): Set<string> {
  const sources = new Map(nodesOf(graph).map(node => [node.id, referencesOf(node)]));
  for (const edge of edgesOf(graph)) {
    sources.get(parseEndpoint(edge.to).node)?.push(parseEndpoint(edge.from).node);
  }

  // The loop also visits what it adds to the set, which makes it a breadth-first search.
  const upstream = new Set(sources.get(id));
  for (const node of upstream) {
    for (const source of sources.get(node) ?? []) {
      upstream.add(source);
    }
  }

  return upstream;
}

/** Returns the reason why an edge cannot be added, or nothing if it can. */
export function whyCannotConnect(graph: Graph, owner: Owner | undefined, from: Endpoint, to: Endpoint): string | undefined {
  if (from.node === to.node || upstreamOf(graph, from.node).has(to.node)) {
    return 'That would make a cycle. To repeat something, put it in the body of a loop.';
  }

  if (!from.port && to.port) {
    return 'That end carries no value. Wire it to the head of a node, to set the order.';
  }

  if (edgesOf(graph).some(edge => edge.from === joinEndpoint(from.node, from.port) && edge.to === joinEndpoint(to.node, to.port))) {
    return 'These are wired already.';
  }

  const given = sourceSchema(graph, from);
  const wanted = targetSchema(graph, to);
  if (!isCompatible(given, wanted)) {
    return `'${from.port}' gives ${describeType(given)}, and '${to.port}' takes ${describeType(wanted)}.`;
  }

  return owner && whyOwnerRefuses(graph, owner, from, to);
}

/** Adds an edge. At an end whose port is `NEW_PORT` it creates an input, an output or an extra parameter, named after the other end. */
export function connect(graph: Graph, from: Endpoint, to: Endpoint): void {
  const wantedName = [from.port, to.port].find(port => port && port !== NEW_PORT) ?? 'value';
  const source = from.port === NEW_PORT ? joinEndpoint(INPUTS, addInputFor(graph, to, wantedName)) : joinEndpoint(from.node, from.port);
  if (to.node === OUTPUTS) {
    graph.outputs ??= {};
    const name = to.port === NEW_PORT ? unusedName(wantedName, Object.keys(graph.outputs)) : to.port;
    graph.outputs[name] = source;
    return;
  }

  const port = to.port === NEW_PORT ? unusedName(wantedName, parameterNamesInUse(graph, to.node)) : to.port;
  graph.edges ??= [];
  graph.edges.push({ from: source, to: joinEndpoint(to.node, port) });
}

/** Removes the edges and outputs that a test picks. An output is given to the test as an edge to `.outputs.name`. */
export function disconnect(graph: Graph, shouldRemove: (edge: GraphEdge) => boolean): void {
  const removed = new Set(edgesOf(graph).filter(shouldRemove));
  if (removed.size > 0) {
    graph.edges = graph.edges?.filter(edge => !removed.has(edge));
  }

  for (const [name, from] of outputsOf(graph)) {
    if (shouldRemove({ from, to: joinEndpoint(OUTPUTS, name) })) {
      delete graph.outputs![name];
    }
  }
}

/** Adds an input that has the type of the given parameter, and returns its name. */
function addInputFor(graph: Graph, parameter: Endpoint, wantedName: string): string {
  const schema = targetSchema(graph, parameter);
  graph.inputs ??= {};
  const name = unusedName(wantedName, Object.keys(graph.inputs));
  graph.inputs[name] = { type: schema.type, enum: schema.enum };
  return name;
}

function parameterNamesInUse(graph: Graph, id: string): string[] {
  const node = findNode(graph, id)!;
  const declared = portsOf(typeOf(node)?.parameterSchema).map(port => port.name);
  const configured = Object.keys(node.config ?? {});
  const connected = edgesOf(graph)
    .map(edge => parseEndpoint(edge.to))
    .filter(end => end.node === id)
    .map(end => end.port);
  return [...declared, ...configured, ...connected];
}

function whyOwnerRefuses(graph: Graph, owner: Owner, from: Endpoint, to: Endpoint): string | undefined {
  const before = typeAt(graph, from);
  const after = typeAt(graph, to);
  if (!before || !after) {
    return undefined;
  }

  const allowedBefore = unmetDependency(owner, before, after);
  if (allowedBefore) {
    return `${after.label} may only follow ${allowedBefore.join(' or ')}.`;
  }

  const leaving = edgesOf(graph).filter(edge => parseEndpoint(edge.from).node === from.node);
  const successors = new Set([to.node, ...leaving.map(edge => parseEndpoint(edge.to).node)]);
  const max = owner.components?.[before.kind]?.maxSuccessors;
  if (max !== undefined && successors.size > max) {
    return `${before.label} may lead to at most ${max} ${max === 1 ? 'node' : 'nodes'}.`;
  }

  const parallel = [from, ...leaving.filter(edge => parseEndpoint(edge.to).node === to.node).map(edge => parseEndpoint(edge.from))];
  if (owner.parallelEdgesNeedBranches && parallel.length > 1 && !parallel.every(end => sourceSchema(graph, end)['x-branch'])) {
    return 'Several wires between two nodes must each leave a branch.';
  }

  return undefined;
}

function typeAt(graph: Graph, end: Endpoint): NodeType | undefined {
  const node = findNode(graph, end.node);
  return node && typeOf(node);
}
