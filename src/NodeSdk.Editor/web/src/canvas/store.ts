import { applyEdgeChanges, applyNodeChanges, type EdgeChange, type NodeChange, type ReactFlowInstance } from '@xyflow/react';
import { create } from 'zustand';
import type { Gap } from '../document/fitting';
import { descend, findNode, type Graph, type GraphEdge, INPUTS, listOf, nodesOf, OUTPUTS, type Point } from '../document/graph';
import { ownerOf } from '../document/owner';
import { givenInputs } from '../document/ports';
import { edit, type EditorState, useEditor } from '../editor/store';
import { drawGraph, type Item, laneId, type Wire } from './items';
import { layOut, placeEnds, sizeOf } from './layout';

/** An open panel of the nodes that fit a gap, at a point of the screen. The edge is one that the node would replace. */
export interface Offer extends Gap {
  at: Point;
  edge?: GraphEdge;
}

interface CanvasState {
  items: Item[];
  wires: Wire[];
  flow?: ReactFlowInstance<Item, Wire>;
  offer?: Offer;
}

export const useCanvas = create<CanvasState>(() => ({ items: [], wires: [] }));

/** Where the items stood when no drag was in progress. */
let resting = new Map<string, Point>();

/** The places of items that have none in the file. */
let assigned = new Map<string, Point>();

export function viewKey({ id, steps }: EditorState): string {
  return JSON.stringify([id, steps]);
}

useEditor.subscribe((state, before) => {
  if (viewKey(state) !== viewKey(before)) {
    assigned = new Map();
    useCanvas.setState({ items: [], wires: [], offer: undefined });
  }

  if (state.graph !== before.graph) redraw(state);
});

export function selectedIds(state: CanvasState = useCanvas.getState()): string[] {
  return state.items.filter(item => item.selected).map(item => item.id);
}

export function select(ids: string[]): void {
  const [{ items, wires }, chosen] = [useCanvas.getState(), new Set(ids)];
  useCanvas.setState({
    items: items.map(item => (!!item.selected === chosen.has(item.id) ? item : { ...item, selected: !item.selected })),
    wires: wires.map(wire => (wire.selected ? { ...wire, selected: false } : wire)),
  });
}

export function changeWires(changes: EdgeChange<Wire>[]): void {
  useCanvas.setState(({ wires }) => ({ wires: applyEdgeChanges(changes, wires) }));
}

/** A drag or a resize is written to the graph when it ends. */
export function changeItems(changes: NodeChange<Item>[]): void {
  const { items } = useCanvas.getState();
  const isResizing = changes.some(change => change.type === 'dimensions' && change.resizing !== undefined);
  const moves = isResizing ? [] : changes.filter(change => change.type === 'position');
  const carried = moves.flatMap(({ id, position }) => {
    const from = resting.get(id);
    return !position || !from
      ? []
      : carriedBy(items, id).map(([other, { x, y }]) => ({
          type: 'position' as const,
          id: other,
          position: { x: x + position.x - from.x, y: y + position.y - from.y },
        }));
  });
  useCanvas.setState({ items: applyNodeChanges([...carried, ...changes], items) });
  if (moves.some(move => !move.dragging) || changes.some(change => change.type === 'dimensions' && change.resizing === false)) {
    edit((graph, root) => writePlaces(graph, root, useCanvas.getState().items), 'move');
  }
}

/** Writes where the items are, and the sizes that they were given. */
export function writePlaces(graph: Graph, root: Graph, items: Item[]): void {
  const [nodes, lanes] = [
    new Map(nodesOf(graph).map(node => [node.id, node])),
    new Map(listOf(graph['x-lanes']).map((lane, i) => [laneId(i), lane])),
  ];
  for (const { id, type, position, width, height, data } of items) {
    const [node, point] = [nodes.get(id), { x: Math.round(position.x), y: Math.round(position.y) }];
    if (node) {
      if (node.position?.x !== position.x || node.position.y !== position.y) node.position = { ...node.position, ...point };
      if (width !== undefined)
        Object.assign((node['x-view'] ??= {}), { width: Math.round(width) }, type === 'note' && { height: Math.round(height!) });
    } else if (data.lane) {
      Object.assign(lanes.get(id) ?? {}, point, { width: Math.round(width!), height: Math.round(height!) });
    } else if (type === 'ends') {
      assigned.set(id, point);
      if (ownerOf(root)?.rawData !== 'none') (graph['x-editor'] ??= {})[id === INPUTS ? 'inputs' : 'outputs'] = point;
    }
  }
}

/** What moves with an item: the notes attached to it, or what lies in a swimlane. */
function carriedBy(items: Item[], id: string): [string, Point][] {
  const [lane, start] = [items.find(item => item.id === id && item.type === 'lane'), resting.get(id)!];
  const isInLane = ({ x, y }: Point): boolean =>
    !!lane && x >= start.x && y >= start.y && x < start.x + sizeOf(lane).width && y < start.y + sizeOf(lane).height;
  const leaders = new Set([id, ...items.filter(item => item.type !== 'lane' && isInLane(resting.get(item.id)!)).map(item => item.id)]);
  return items
    .filter(item => item.id !== id && leaders.has(item.data.node?.['x-view']?.attachedTo ?? item.id))
    .map(item => [item.id, resting.get(item.id)!]);
}

/** An item that has not changed keeps its identity, so that it is not rendered again. */
function redraw({ root, graph, steps }: EditorState): void {
  const [outer, step] = [descend(root, steps.slice(0, -1))!, steps.at(-1)];
  const drawn = drawGraph(graph, step ? givenInputs(outer, findNode(outer, step.node)!, step.parameter) : []);
  const unplaced = drawn.items.filter(item => !item.position && !assigned.has(item.id));
  if (unplaced.some(item => item.type !== 'ends')) assigned = layOut(drawn.items, drawn.wires);
  else if (unplaced.length > 0)
    assigned = new Map([
      ...placeEnds(drawn.items, new Map(drawn.items.flatMap(item => (item.position ? [[item.id, item.position]] : [])))),
      ...assigned,
    ]);

  const last = useCanvas.getState();
  const [oldItems, oldWires] = [new Map(last.items.map(item => [item.id, item])), new Map(last.wires.map(wire => [wire.id, wire]))];
  const signature = ({ position, width, height, data: { node, lane, targets, sources, wired } }: Item): string =>
    JSON.stringify([
      position,
      width,
      height,
      node,
      lane,
      wired,
      node ? [...targets, ...sources].map(port => port.name) : [targets, sources],
    ]);
  const items = drawn.items.map((fresh): Item => {
    const old = oldItems.get(fresh.id);
    const item = {
      ...fresh,
      position: fresh.position ?? assigned.get(fresh.id)!,
      selected: old?.selected,
      measured: old?.measured,
      deletable: fresh.id !== INPUTS && fresh.id !== OUTPUTS,
    };
    return old && signature(old) === signature(item) ? old : item;
  });
  const wires = drawn.wires.map(wire => oldWires.get(wire.id) ?? wire);
  resting = new Map(items.map(item => [item.id, item.position]));
  useCanvas.setState({
    items,
    wires: wires.length === last.wires.length && wires.every((wire, i) => wire === last.wires[i]) ? last.wires : wires,
  });
}
