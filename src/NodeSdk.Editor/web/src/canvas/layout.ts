import dagre from '@dagrejs/dagre';
import { INPUTS, OUTPUTS, type Point } from '../document/graph';
import type { Item, Wire } from './items';

type Box = Pick<Item, 'id' | 'type' | 'data' | 'measured' | 'width' | 'height'>;

/** Above this, the best ranking takes seconds. */
const LARGE = 150;

export function sizeOf(item: Box): { width: number; height: number } {
  const rows = Math.max(Math.min(item.data.targets.length, 5), item.data.sources.length);
  return {
    width: item.width ?? item.measured?.width ?? (item.type === 'ends' ? 130 : 200),
    height: item.height ?? item.measured?.height ?? 52 + rows * 22,
  };
}

/** Places the items from left to right, with the inputs first and the outputs last. Swimlanes stay where they are. */
export function layOut(items: Box[], wires: Wire[]): Map<string, Point> {
  // Where it has the choice, dagre puts the last on top.
  const placed = items.filter(item => item.type !== 'lane').reverse();
  const graph = new dagre.graphlib.Graph().setGraph({
    rankdir: 'LR',
    nodesep: 30,
    ranksep: 70,
    ranker: placed.length > LARGE ? 'longest-path' : 'network-simplex',
  });
  const index = new Map(placed.map((item, i) => [item.id, String(i)]));
  placed.forEach(item => graph.setNode(index.get(item.id)!, sizeOf(item)));

  // The wires of the inputs and outputs may span the whole graph, and each would add a stand-in to every rank.
  wires
    .filter(wire => wire.source !== INPUTS && wire.target !== OUTPUTS)
    .reverse()
    .forEach(wire => graph.setEdge(index.get(wire.source)!, index.get(wire.target)!, {}));
  [INPUTS, OUTPUTS].forEach(id => graph.removeNode(index.get(id)!));
  dagre.layout(graph);

  const points = new Map(
    placed
      .filter(item => item.type !== 'ends')
      .map(item => {
        const { x, y, width, height } = graph.node(index.get(item.id)!) as Point & { width: number; height: number };
        return [item.id, { x: Math.round(x - width / 2), y: Math.round(y - height / 2) }];
      }),
  );
  return new Map([...points, ...placeEnds(items, points)]);
}

/** Puts the inputs left of all nodes, and the outputs right of them. */
export function placeEnds(items: Box[], points: Map<string, Point>): [string, Point][] {
  const boxes = items
    .filter(item => item.type === 'card' && points.has(item.id))
    .map(item => ({ ...points.get(item.id)!, ...sizeOf(item) }))
    .sort((a, b) => a.x - b.x);
  const [first, last] = [boxes[0] ?? { x: 0, y: 0 }, boxes.at(-1) ?? { x: 400, y: 0, width: 200 }];
  return [
    [INPUTS, { x: first.x - 200, y: first.y }],
    [OUTPUTS, { x: last.x + last.width + 70, y: last.y }],
  ];
}
