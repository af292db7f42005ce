import type { JsonObject, NodeType } from '../api/types';
import { copy, paste } from '../document/clipboard';
import { addNode, removeNodes } from '../document/edits';
import type { FittingPorts } from '../document/fitting';
import { findNode, type GraphEdge, type Lane, listOf, type Point } from '../document/graph';
import { ownerOf, whyAtLimit } from '../document/owner';
import { connect, disconnect, type Endpoint, whyCannotConnect } from '../document/wiring';
import { guardSecrets } from '../editor/secrets';
import { edit, useEditor } from '../editor/store';
import { notify } from '../ui/notices';
import { type Item, laneId, NOTE_SIZE } from './items';
import { layOut, sizeOf } from './layout';
import { type Offer, select, selectedIds, useCanvas, writePositions } from './store';

/** How the view is fitted to the graph. */
export const FIT_VIEW = { padding: 0.12, maxZoom: 1 };

/** The columns and rows around a point that are searched for free space. */
const SEARCH_OFFSETS = [0, 1, -1, 2, -2, 3, -3, 4, -4];

/** Converts a point of the screen to the canvas's coordinates. */
export function toCanvas(screen: Point): Point {
  return useCanvas.getState().flow?.screenToFlowPosition(screen) ?? { x: 0, y: 0 };
}

/** Adds a node and returns its id, or says why it is refused and returns nothing. With an offer, the node is also connected. */
export function placeNode(type: NodeType, at?: Point, offer?: Offer & FittingPorts, config?: JsonObject): string | undefined {
  const { graph, root, readOnly } = useEditor.getState();
  const refusal = readOnly ?? whyAtLimit(ownerOf(root), graph, type.kind);
  if (refusal) {
    notify(refusal);
    return undefined;
  }

  // A note that is given no position is attached to the selected node.
  const { items } = useCanvas.getState();
  const anchor = type.kind === 'annotation' && !at ? items.find(item => item.selected && item.type === 'card') : undefined;
  const position = at ?? findFreePosition(anchor && notePositionAbove(anchor));

  let id = '';
  edit((changed, changedRoot) => {
    writePositions(changed, changedRoot, items);
    id = addNode(changed, type, position, config);
    if (anchor) {
      findNode(changed, id)!['x-view'] = { attachedTo: anchor.id };
    }

    if (offer?.edge) {
      disconnect(changed, edge => isSameEdge(edge, offer.edge!));
    }

    if (offer?.from) {
      connect(changed, offer.from, { node: id, port: offer.parameter! });
    }

    if (offer?.to) {
      connect(changed, { node: id, port: offer.output! }, offer.to);
    }
  });
  select([id]);
  useEditor.setState(({ tab }) => ({ tab: tab === 'Run' || tab === 'Problems' ? 'Settings' : tab }));
  return id;
}

/** Adds a swimlane. The first goes around the nodes, and each later one below the last. */
export function placeLane(): void {
  const { graph, root } = useEditor.getState();
  const refusal = whyAtLimit(ownerOf(root), graph, 'swimlane');
  if (refusal) {
    notify(refusal);
    return;
  }

  const lanes = listOf(graph['x-lanes']);
  const last = lanes.at(-1);
  const bounds = last ? { x: last.x, y: last.y + last.height + 10, width: last.width, height: 240 } : boundsOfFirstLane();
  edit(changed => {
    changed['x-lanes'] ??= [];
    changed['x-lanes'].push({ label: 'Swimlane', ...bounds });
  });
  select([laneId(lanes.length)]);
}

/** Adds an edge and returns true, or says why it is refused and returns false. */
export function tryConnect(from: Endpoint, to: Endpoint): boolean {
  const { graph, root, readOnly } = useEditor.getState();
  const refusal = readOnly ?? whyCannotConnect(graph, ownerOf(root), from, to);
  if (refusal) {
    notify(refusal);
    return false;
  }

  edit(changed => connect(changed, from, to));
  return true;
}

/** Removes nodes and swimlanes by their ids, and edges, as one step of undo. */
export function remove(ids: string[], edges: GraphEdge[] = []): void {
  const removedIds = new Set(ids);
  edit(graph => {
    disconnect(graph, edge => edges.some(other => isSameEdge(edge, other)));
    removeNodes(graph, removedIds);
    const removedLanes = listOf(graph['x-lanes']).filter((_, i) => removedIds.has(laneId(i)));
    if (removedLanes.length > 0) {
      graph['x-lanes'] = graph['x-lanes']?.filter(lane => !removedLanes.includes(lane));
    }
  });
  select([]);
}

export function removeSelection(): void {
  const selectedEdges = useCanvas.getState().edges.filter(edge => edge.selected);
  const graphEdges = selectedEdges.flatMap(edge => edge.data?.edge ?? []);
  remove(selectedIds(), graphEdges);
}

/** Returns the selected nodes as the text of a graph file, or nothing if no node is selected. */
export function copySelection(): string | undefined {
  const selected = useCanvas.getState().items.filter(item => item.selected && item.data.node);
  if (selected.length === 0) {
    return undefined;
  }

  return copy(useEditor.getState().graph, new Map(selected.map(item => [item.id, item.position])));
}

/** Adds the nodes of a graph file's text, and selects them. Any other text is ignored. */
export function pasteText(text: string): void {
  let ids: string[] = [];
  edit(graph => {
    ids = paste(graph, text, findFreePosition());
    guardSecrets(graph, ids);
  });
  if (ids.length > 0) {
    select(ids);
  }
}

/** Lays the graph out afresh, and fits the view to it. */
export function arrange(): void {
  const { items, edges, flow } = useCanvas.getState();
  const positions = layOut(items, edges);
  const moved = items.map(item => ({ ...item, position: positions.get(item.id) ?? item.position }));
  edit((graph, root) => writePositions(graph, root, moved));
  void flow?.fitView(FIT_VIEW);
}

/** Selects an item, and moves the view to it. */
export function reveal(id: string): void {
  select([id]);
  void useCanvas.getState().flow?.fitView({ ...FIT_VIEW, nodes: [{ id }], duration: 200 });
}

function isSameEdge(a: GraphEdge, b: GraphEdge): boolean {
  return a.from === b.from && a.to === b.to;
}

function centreOfView(): Point {
  const box = document.querySelector('.react-flow')?.getBoundingClientRect() ?? new DOMRect();
  return toCanvas({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
}

function notePositionAbove({ position }: Item): Point {
  return { x: position.x - 60, y: position.y - NOTE_SIZE.height - 40 };
}

function boundsOfFirstLane(): Lane {
  const { items, flow } = useCanvas.getState();
  const cards = items.filter(item => item.type === 'card');
  const centre = centreOfView();
  const box = flow && cards.length > 0 ? flow.getNodesBounds(cards) : { x: centre.x - 250, y: centre.y - 80, width: 500, height: 160 };
  return { x: Math.round(box.x - 55), y: Math.round(box.y - 30), width: Math.round(box.width + 85), height: Math.round(box.height + 60) };
}

/** Returns the position nearest to the wanted one where a node would cover no other. By default the middle of the view is wanted. */
function findFreePosition(wanted?: Point): Point {
  const centre = centreOfView();
  const start = wanted ?? { x: centre.x - 100, y: centre.y - 60 };
  const obstacles = useCanvas.getState().items.filter(item => item.type !== 'lane');
  const boxes = obstacles.map(item => ({ ...item.position, ...sizeOf(item) }));
  const distance = ({ x, y }: Point): number => Math.hypot(x - start.x, y - start.y);
  const isFree = ({ x, y }: Point): boolean =>
    boxes.every(box => x + 230 < box.x || x > box.x + box.width + 30 || y + 140 < box.y || y > box.y + box.height + 20);

  const candidates = SEARCH_OFFSETS.flatMap(column => SEARCH_OFFSETS.map(row => ({ x: start.x + column * 130, y: start.y + row * 80 })));
  return candidates.sort((a, b) => distance(a) - distance(b)).find(isFree) ?? start;
}
