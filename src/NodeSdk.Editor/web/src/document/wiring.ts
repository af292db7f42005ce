import type { Owner, Schema } from '../api/types';
import {
  edgesOf,
  findNode,
  type Graph,
  type GraphEdge,
  INPUTS,
  inputsOf,
  joinEnd,
  nodesOf,
  OUTPUTS,
  outputsOf,
  splitEnd,
  typeOf,
  unusedName,
} from './graph';
import { unmetDependency } from './owner';
import { describe, ERROR, findPort, fits, NEW_PORT, parametersOf, portsOf, resultsOf } from './ports';
import { referencesOf } from './templates';

/** One end of a wire. The port is empty for the bare node. */
export interface End {
  node: string;
  port: string;
}

export function toEnd(text: string): End {
  const [node, port] = splitEnd(text);
  return { node, port };
}

export function sourceSchema(graph: Graph, end: End): Schema {
  const node = findNode(graph, end.node);
  return (node ? findPort([...resultsOf(node), ERROR], end.port)?.schema : inputsOf(graph).find(([name]) => name === end.port)?.[1]) ?? {};
}

export function targetSchema(graph: Graph, end: End): Schema {
  const node = findNode(graph, end.node);
  return (node && findPort(parametersOf(typeOf(node)), end.port)?.schema) ?? {};
}

/** The nodes that must settle before this one, by edges or templates, the nearest first. */
export function upstreamOf(graph: Graph, id: string): Set<string> {
  const sources = new Map(nodesOf(graph).map(node => [node.id, referencesOf(node)]));
  edgesOf(graph).forEach(edge => sources.get(splitEnd(edge.to)[0])?.push(splitEnd(edge.from)[0]));
  const found = new Set(sources.get(id));
  found.forEach(node => sources.get(node)?.forEach(source => found.add(source)));
  return found;
}

/** Why a wire cannot be drawn, if that is so. */
export function whyNotWired(graph: Graph, owner: Owner | undefined, from: End, to: End): string | undefined {
  const [given, wanted] = [sourceSchema(graph, from), targetSchema(graph, to)];
  if (from.node === to.node || upstreamOf(graph, from.node).has(to.node))
    return 'That would make a cycle. To repeat something, put it in the body of a loop.';
  if (!from.port && to.port) return 'That end carries no value. Wire it to the head of a node, to set the order.';
  if (edgesOf(graph).some(edge => edge.from === joinEnd(from.node, from.port) && edge.to === joinEnd(to.node, to.port)))
    return 'These are wired already.';
  if (!fits(given, wanted)) return `'${from.port}' gives ${describe(given)}, and '${to.port}' takes ${describe(wanted)}.`;
  return owner && whyOwnerObjects(graph, owner, from, to);
}

/** Draws a wire, and creates the input, output or extra parameter at an end that is new. */
export function connect(graph: Graph, from: End, to: End): void {
  const wanted = [from.port, to.port].find(port => port && port !== NEW_PORT) ?? 'value';
  if (from.port === NEW_PORT) {
    const { type, enum: options } = targetSchema(graph, to);
    from = { node: INPUTS, port: unusedName(wanted, Object.keys((graph.inputs ??= {}))) };
    graph.inputs[from.port] = { type, enum: options };
  }

  if (to.node === OUTPUTS) {
    (graph.outputs ??= {})[to.port === NEW_PORT ? unusedName(wanted, Object.keys(graph.outputs)) : to.port] = joinEnd(from.node, from.port);
    return;
  }

  const node = findNode(graph, to.node)!;
  const wired = edgesOf(graph)
    .map(edge => toEnd(edge.to))
    .filter(end => end.node === to.node)
    .map(end => end.port);
  const port =
    to.port === NEW_PORT
      ? unusedName(wanted, [
          ...portsOf(typeOf(node)?.parameterSchema).map(known => known.name),
          ...Object.keys(node.config ?? {}),
          ...wired,
        ])
      : to.port;
  (graph.edges ??= []).push({ from: joinEnd(from.node, from.port), to: joinEnd(to.node, port) });
}

/** Removes the edges and outputs that a test picks. An output is given to it as an edge to `.outputs.name`. */
export function disconnect(graph: Graph, isGone: (edge: GraphEdge) => boolean): void {
  const gone = new Set(edgesOf(graph).filter(isGone));
  if (gone.size > 0) graph.edges = graph.edges?.filter(edge => !gone.has(edge));
  outputsOf(graph)
    .filter(([name, from]) => isGone({ from, to: joinEnd(OUTPUTS, name) }))
    .forEach(([name]) => delete graph.outputs![name]);
}

function whyOwnerObjects(graph: Graph, owner: Owner, from: End, to: End): string | undefined {
  const [before, after] = [from, to].map(end => findNode(graph, end.node)).map(node => node && typeOf(node));
  if (!before || !after) return undefined;

  const leaving = edgesOf(graph).filter(edge => toEnd(edge.from).node === from.node);
  const parallel = [from, ...leaving.filter(edge => toEnd(edge.to).node === to.node).map(edge => toEnd(edge.from))];
  const [most, needed] = [owner.components?.[before.kind]?.maxSuccessors, unmetDependency(owner, before, after)];
  if (needed) return `${after.label} may only follow ${needed.join(' or ')}.`;
  if (most !== undefined && new Set([to.node, ...leaving.map(edge => toEnd(edge.to).node)]).size > most)
    return `${before.label} may lead to at most ${most} ${most === 1 ? 'node' : 'nodes'}.`;
  if (owner.parallelEdgesNeedBranches && parallel.length > 1 && !parallel.every(end => sourceSchema(graph, end)['x-branch']))
    return 'Several wires between two nodes must each leave a branch.';
  return undefined;
}
