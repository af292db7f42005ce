import {
  applyEdgeChanges,
  applyNodeChanges,
  type EdgeChange,
  type NodeChange,
  type NodePositionChange,
  type ReactFlowInstance,
} from '@xyflow/react';
import { create } from 'zustand';
import type { InsertionPoint } from '../document/fitting';
import {
  findNode,
  type Graph,
  type GraphEdge,
  type GraphNode,
  INPUTS,
  listOf,
  nestedGraphAt,
  nodesOf,
  OUTPUTS,
  type Point,
} from '../document/graph';
import { ownerOf } from '../document/owner';
import { givenInputs } from '../document/ports';
import { edit, type EditorState, useEditor } from '../editor/store';
import { drawGraph, type Drawing } from './drawing';
import { type CanvasEdge, type Item, laneId } from './items';
import { layOut, placeEnds, sizeOf } from './layout';

/** An open panel that offers the nodes that fit between two ports, or next to one. */
export interface Offer extends InsertionPoint {
  /** Where the panel is on the screen. */
  at: Point;
  /** The edge that the new node would replace, if any. */
  edge?: GraphEdge;
}

/** What React Flow draws. It is derived from the editor's graph, and adds the selection and any drag in progress. */
export interface CanvasState {
  items: Item[];
  edges: CanvasEdge[];
  flow?: ReactFlowInstance<Item, CanvasEdge>;
  offer?: Offer;
}

export const useCanvas = create<CanvasState>(() => ({ items: [], edges: [] }));

/** Where the items stood when no drag was in progress. */
let positionsBeforeDrag = new Map<string, Point>();

/** The positions of the items that have none in the file. */
let automaticPositions = new Map<string, Point>();

useEditor.subscribe((state, before) => {
  if (viewKey(state) !== viewKey(before)) {
    automaticPositions = new Map();
    useCanvas.setState({ items: [], edges: [], offer: undefined });
  }

  if (state.graph !== before.graph) {
    redraw(state);
  }
});

/** Returns a key that changes when another workflow, or another nested graph, is shown. */
export function viewKey({ id, steps }: EditorState): string {
  return JSON.stringify([id, steps]);
}

export function selectedIds(state: CanvasState = useCanvas.getState()): string[] {
  return state.items.filter(item => item.selected).map(item => item.id);
}

/** Selects these items, and nothing else. */
export function select(ids: string[]): void {
  const { items, edges } = useCanvas.getState();
  const wanted = new Set(ids);
  useCanvas.setState({
    items: items.map(item => (!!item.selected === wanted.has(item.id) ? item : { ...item, selected: !item.selected })),
    edges: edges.map(edge => (edge.selected ? { ...edge, selected: false } : edge)),
  });
}

/** Applies React Flow's changes to the edges. */
export function changeEdges(changes: EdgeChange<CanvasEdge>[]): void {
  useCanvas.setState(({ edges }) => ({ edges: applyEdgeChanges(changes, edges) }));
}

/** Applies React Flow's changes to the items. A drag or a resize is written to the graph only when it ends. */
export function changeItems(changes: NodeChange<Item>[]): void {
  const { items } = useCanvas.getState();

  // Resizing from the top or the left changes the position too, but must move nothing else.
  const resizes = changes.filter(change => change.type === 'dimensions').filter(change => change.resizing !== undefined);
  const moves = resizes.length > 0 ? [] : changes.filter(change => change.type === 'position');
  const followerMoves = moves.flatMap(move => moveFollowers(items, move));
  useCanvas.setState({ items: applyNodeChanges([...followerMoves, ...changes], items) });

  const hasEnded = moves.some(move => !move.dragging) || resizes.some(resize => !resize.resizing);
  if (hasEnded) {
    edit((graph, root) => writePositions(graph, root, useCanvas.getState().items), 'move');
  }
}

/** Writes the positions of the items into the graph, with any sizes that they were given. */
export function writePositions(graph: Graph, root: Graph, items: Item[]): void {
  const nodes = new Map(nodesOf(graph).map(node => [node.id, node]));
  const lanes = new Map(listOf(graph['x-lanes']).map((lane, i) => [laneId(i), lane]));
  for (const item of items) {
    const node = nodes.get(item.id);
    const lane = lanes.get(item.id);
    if (node) {
      writeNodePosition(node, item);
    } else if (lane) {
      Object.assign(lane, rounded(item.position), { width: Math.round(item.width!), height: Math.round(item.height!) });
    } else if (item.type === 'ends') {
      writeEndsPosition(graph, root, item);
    }
  }
}

function writeNodePosition(node: GraphNode, { type, position, width, height }: Item): void {
  const hasMoved = node.position?.x !== position.x || node.position.y !== position.y;
  if (hasMoved) {
    node.position = { ...node.position, ...rounded(position) };
  }

  if (width !== undefined) {
    const size = type === 'note' ? { width: Math.round(width), height: Math.round(height!) } : { width: Math.round(width) };
    node['x-view'] ??= {};
    Object.assign(node['x-view'], size);
  }
}

/** Writes where the inputs or the outputs are. If the owner allows no raw data, the position lasts only while the graph is shown. */
function writeEndsPosition(graph: Graph, root: Graph, { id, position }: Item): void {
  automaticPositions.set(id, rounded(position));
  if (ownerOf(root)?.rawData !== 'none') {
    graph['x-editor'] ??= {};
    graph['x-editor'][id === INPUTS ? 'inputs' : 'outputs'] = rounded(position);
  }
}

function rounded({ x, y }: Point): Point {
  return { x: Math.round(x), y: Math.round(y) };
}

/** Returns the changes that move an item's followers as far as the item itself has moved. */
function moveFollowers(items: Item[], { id, position }: NodePositionChange): NodePositionChange[] {
  const start = positionsBeforeDrag.get(id);
  if (!position || !start) {
    return [];
  }

  return followersOf(items, id).map(follower => {
    const { x, y } = positionsBeforeDrag.get(follower.id)!;
    return { type: 'position', id: follower.id, position: { x: x + position.x - start.x, y: y + position.y - start.y } };
  });
}

/** Returns what moves with an item: whatever lies in it if it is a swimlane, and the notes that are attached to anything that moves. */
function followersOf(items: Item[], id: string): Item[] {
  const lane = items.find(item => item.id === id && item.type === 'lane');
  const contents = lane ? items.filter(item => item.type !== 'lane' && liesIn(lane, item)) : [];
  const moving = new Set([id, ...contents.map(item => item.id)]);
  return items.filter(item => item.id !== id && moving.has(item.data.node?.['x-view']?.attachedTo ?? item.id));
}

function liesIn(lane: Item, item: Item): boolean {
  const corner = positionsBeforeDrag.get(lane.id)!;
  const { width, height } = sizeOf(lane);
  const { x, y } = positionsBeforeDrag.get(item.id)!;
  return x >= corner.x && y >= corner.y && x < corner.x + width && y < corner.y + height;
}

/** Derives the items and edges from the graph. One that has not changed keeps its identity, so that it is not rendered again. */
function redraw(state: EditorState): void {
  const drawing = drawGraph(state.graph, inputsFromOuterGraph(state));
  assignMissingPositions(drawing);

  const last = useCanvas.getState();
  const oldItems = new Map(last.items.map(item => [item.id, item]));
  const items = drawing.items.map((drawn): Item => {
    const old = oldItems.get(drawn.id);
    const item = {
      ...drawn,
      position: drawn.position ?? automaticPositions.get(drawn.id)!,
      selected: old?.selected,
      measured: old?.measured,
      deletable: drawn.id !== INPUTS && drawn.id !== OUTPUTS,
    };
    return old && signatureOf(old) === signatureOf(item) ? old : item;
  });

  const oldEdges = new Map(last.edges.map(edge => [edge.id, edge]));
  const edges = drawing.edges.map(edge => oldEdges.get(edge.id) ?? edge);
  const hasSameEdges = edges.length === last.edges.length && edges.every((edge, i) => edge === last.edges[i]);

  positionsBeforeDrag = new Map(items.map(item => [item.id, item.position]));
  useCanvas.setState({ items, edges: hasSameEdges ? last.edges : edges });
}

/** Returns the inputs that the graph that is shown gets from its node, if it is a nested one. */
function inputsFromOuterGraph({ root, steps }: EditorState): string[] {
  const step = steps.at(-1);
  if (!step) {
    return [];
  }

  const outer = nestedGraphAt(root, steps.slice(0, -1))!;
  return givenInputs(outer, findNode(outer, step.node)!, step.parameter);
}

/** Lays the whole graph out if a node has no position yet. If only the inputs or the outputs have none, it places just those. */
function assignMissingPositions({ items, edges }: Drawing): void {
  const unplaced = items.filter(item => !item.position && !automaticPositions.has(item.id));
  if (unplaced.some(item => item.type !== 'ends')) {
    automaticPositions = layOut(items, edges);
  } else if (unplaced.length > 0) {
    const positionsInFile = new Map(items.filter(item => item.position).map(item => [item.id, item.position!]));
    automaticPositions = new Map([...placeEnds(items, positionsInFile), ...automaticPositions]);
  }
}

/** Returns a text that changes whenever the item would be drawn differently. */
function signatureOf({ position, width, height, data }: Item): string {
  const { node, lane, targets, sources, connected } = data;

  // The schemas of a node's ports follow from its type, so their names are enough.
  const ports = node ? [...targets, ...sources].map(port => port.name) : [targets, sources];
  return JSON.stringify([position, width, height, node, lane, connected, ports]);
}
