import dagre from '@dagrejs/dagre';
import { INPUTS, OUTPUTS, type Point } from '../document/graph';
import type { CanvasEdge, Item } from './items';

type Box = Pick<Item, 'id' | 'type' | 'data' | 'measured' | 'width' | 'height'>;

/** Above this many items, dagre's best ranking takes seconds, so a simpler one is used. */
const MAX_ITEMS_FOR_BEST_RANKING = 150;

/** Returns an item's size: as it was set, or else as it was measured, or else an estimate. */
export function sizeOf(item: Box): { width: number; height: number } {
  const rows = Math.max(Math.min(item.data.targets.length, 5), item.data.sources.length);
  return {
    width: item.width ?? item.measured?.width ?? (item.type === 'ends' ? 130 : 200),
    height: item.height ?? item.measured?.height ?? 52 + rows * 22,
  };
}

/** Places the items from left to right, with the inputs first and the outputs last. Swimlanes stay where they are. */
export function layOut(items: Box[], edges: CanvasEdge[]): Map<string, Point> {
  // Where it has the choice, dagre puts the last on top, so items and edges are given to it in reverse.
  const placed = items.filter(item => item.type !== 'lane').reverse();
  const graph = new dagre.graphlib.Graph().setGraph({
    rankdir: 'LR',
    nodesep: 30,
    ranksep: 70,
    ranker: placed.length > MAX_ITEMS_FOR_BEST_RANKING ? 'longest-path' : 'network-simplex',
  });
  const keys = new Map(placed.map((item, i) => [item.id, String(i)]));
  const keyOf = (id: string): string => keys.get(id)!;
  for (const item of placed) {
    graph.setNode(keyOf(item.id), sizeOf(item));
  }

  // The inputs and outputs are left out. Their edges may span the whole graph, and each would add a dummy node to every rank.
  const innerEdges = edges.filter(edge => edge.source !== INPUTS && edge.target !== OUTPUTS);
  for (const edge of innerEdges.reverse()) {
    graph.setEdge(keyOf(edge.source), keyOf(edge.target), {});
  }

  graph.removeNode(keyOf(INPUTS));
  graph.removeNode(keyOf(OUTPUTS));
  dagre.layout(graph);

  // dagre gives the centre of each box, and the canvas wants its corner.
  const positions = new Map<string, Point>();
  for (const item of placed.filter(({ type }) => type !== 'ends')) {
    const { x, y, width, height } = graph.node(keyOf(item.id)) as Point & { width: number; height: number };
    positions.set(item.id, { x: Math.round(x - width / 2), y: Math.round(y - height / 2) });
  }

  return new Map([...positions, ...placeEnds(items, positions)]);
}

/** Returns positions for the inputs, left of all nodes, and for the outputs, right of them. */
export function placeEnds(items: Box[], positions: Map<string, Point>): [id: string, position: Point][] {
  const boxes = items
    .filter(item => item.type === 'card' && positions.has(item.id))
    .map(item => ({ ...positions.get(item.id)!, ...sizeOf(item) }))
    .sort((a, b) => a.x - b.x);
  const first = boxes[0] ?? { x: 0, y: 0 };
  const last = boxes.at(-1) ?? { x: 400, y: 0, width: 200 };
  return [
    [INPUTS, { x: first.x - 200, y: first.y }],
    [OUTPUTS, { x: last.x + last.width + 70, y: last.y }],
  ];
}
