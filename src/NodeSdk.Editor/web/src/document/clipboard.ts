import { type ParseError, parse as tryParse } from 'jsonc-parser';
import { renameNodes } from './edits';
import { edgesOf, type Graph, INPUTS, nodesOf, type Point, readGraph, splitEnd, unusedName } from './graph';
import { isObject, stringify } from './jsonc';

/** Some nodes and the edges among them, as a graph file. */
export function copy(graph: Graph, positions: Map<string, Point>): string {
  const nodes = nodesOf(graph)
    .filter(node => positions.has(node.id))
    .map(node => Object.assign(node, { position: positions.get(node.id) }));
  return stringify({
    nodes,
    edges: edgesOf(graph).filter(edge => [edge.from, edge.to].every(end => nodes.some(node => node.id === splitEnd(end)[0]))),
  });
}

/** Adds the nodes of a graph file under ids that are free, with the first at a point. Gives those ids, or none for any other text. */
export function paste(graph: Graph, text: string, at: Point): string[] {
  const errors: ParseError[] = [];
  if (!isObject(tryParse(text, errors, { allowTrailingComma: true })) || errors.length > 0) return [];

  const part = readGraph(text);
  const [nodes, taken] = [nodesOf(part), [INPUTS, ...nodesOf(graph).map(node => node.id)]];
  const origin = { x: 0, y: 0, ...nodes[0]?.position };
  renameNodes(part, new Map(nodes.map(node => [node.id, taken[taken.push(unusedName(node.id, taken)) - 1]!])));
  nodes.forEach(
    (node, i) =>
      (node.position = {
        x: Math.round(at.x + (node.position?.x ?? i * 260) - origin.x),
        y: Math.round(at.y + (node.position?.y ?? 0) - origin.y),
      }),
  );
  if (nodes.length > 0) (graph.nodes ??= []).push(...nodes);
  if (edgesOf(part).length > 0) (graph.edges ??= []).push(...edgesOf(part));
  return nodes.map(node => node.id);
}
