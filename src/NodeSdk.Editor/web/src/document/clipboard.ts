import { parse as tryParse, type ParseError } from 'jsonc-parser';
import { renameNodes } from './edits';
import { edgesOf, type Graph, type GraphNode, INPUTS, nodesOf, type Point, readGraph, unusedName } from './graph';
import { isObject, stringify } from './jsonc';
import { parseEndpoint } from './wiring';

/** How far apart pasted nodes are put if they have no positions. */
const SPACING = 260;

/** Returns the text of a graph file with the nodes whose positions are given, and the edges among them. */
export function copy(graph: Graph, positions: Map<string, Point>): string {
  const nodes = nodesOf(graph).filter(node => positions.has(node.id));

  // The nodes are changed in place, because a copy of one would lose its comments.
  for (const node of nodes) {
    node.position = positions.get(node.id);
  }

  const isCopied = (end: string): boolean => nodes.some(node => node.id === parseEndpoint(end).node);
  const edges = edgesOf(graph).filter(edge => isCopied(edge.from) && isCopied(edge.to));
  return stringify({ nodes, edges });
}

/** Adds the nodes of a graph file under unused ids, with the first at the given point. Returns those ids, or none for any other text. */
export function paste(graph: Graph, text: string, at: Point): string[] {
  if (!isJsonObject(text)) {
    return [];
  }

  const pasted = readGraph(text);
  const nodes = nodesOf(pasted);
  renameNodes(pasted, chooseUnusedIds(graph, nodes));
  moveNodes(nodes, at);
  if (nodes.length > 0) {
    graph.nodes ??= [];
    graph.nodes.push(...nodes);
  }

  const edges = edgesOf(pasted);
  if (edges.length > 0) {
    graph.edges ??= [];
    graph.edges.push(...edges);
  }

  return nodes.map(node => node.id);
}

function isJsonObject(text: string): boolean {
  const errors: ParseError[] = [];
  const value: unknown = tryParse(text, errors, { allowTrailingComma: true });
  return isObject(value) && errors.length === 0;
}

/** Maps the id of each new node to one that neither the graph nor another new node has. */
function chooseUnusedIds(graph: Graph, newNodes: GraphNode[]): Map<string, string> {
  const taken = [INPUTS, ...nodesOf(graph).map(node => node.id)];
  const ids = new Map<string, string>();
  for (const node of newNodes) {
    const id = unusedName(node.id, taken);
    taken.push(id);
    ids.set(node.id, id);
  }

  return ids;
}

/** Moves the nodes together, so that the first is at the given point. */
function moveNodes(nodes: GraphNode[], to: Point): void {
  const origin = { x: 0, y: 0, ...nodes[0]?.position };
  for (const [i, node] of nodes.entries()) {
    node.position = {
      x: Math.round(to.x + (node.position?.x ?? i * SPACING) - origin.x),
      y: Math.round(to.y + (node.position?.y ?? 0) - origin.y),
    };
  }
}
