import type { JsonObject, NodeType } from '../api/types';
import { copy, paste } from '../document/clipboard';
import { addNode, removeNodes } from '../document/edits';
import type { Fit } from '../document/fitting';
import { findNode, type GraphEdge, listOf, type Point } from '../document/graph';
import { ownerOf, whyFull } from '../document/owner';
import { connect, disconnect, type End, whyNotWired } from '../document/wiring';
import { guardSecrets } from '../editor/secrets';
import { edit, useEditor } from '../editor/store';
import { notify } from '../ui/notices';
import { laneId, NOTE_SIZE } from './items';
import { layOut, sizeOf } from './layout';
import { type Offer, select, selectedIds, useCanvas, writePlaces } from './store';

export const FIT = { padding: 0.12, maxZoom: 1 };

export function toCanvas(screen: Point): Point {
  return useCanvas.getState().flow?.screenToFlowPosition(screen) ?? { x: 0, y: 0 };
}

/** Gives the new node's id, or nothing if it is refused. With an offer, it is wired in too. */
export function placeNode(type: NodeType, at?: Point, into?: Offer & Fit, config?: JsonObject): string | undefined {
  const { graph, root, readOnly } = useEditor.getState();
  const refusal = readOnly ?? whyFull(ownerOf(root), graph, type.kind);
  if (refusal) return void notify(refusal);

  let id = '';
  const partner =
    type.kind === 'annotation' && !at ? useCanvas.getState().items.find(item => item.selected && item.type === 'card') : undefined;
  edit((changed, changedRoot) => {
    writePlaces(changed, changedRoot, useCanvas.getState().items);
    id = addNode(
      changed,
      type,
      at ?? freeSpot(partner && { x: partner.position.x - 60, y: partner.position.y - NOTE_SIZE.height - 40 }),
      config,
    );
    if (partner) findNode(changed, id)!['x-view'] = { attachedTo: partner.id };
    if (into?.edge) disconnect(changed, edge => isSame(edge, into.edge!));
    if (into?.from) connect(changed, into.from, { node: id, port: into.parameter! });
    if (into?.to) connect(changed, { node: id, port: into.output! }, into.to);
  });
  select([id]);
  useEditor.setState(({ tab }) => ({ tab: tab === 'Run' || tab === 'Problems' ? 'Settings' : tab }));
  return id;
}

export function placeLane(): void {
  const { graph, root } = useEditor.getState();
  const [refusal, last] = [whyFull(ownerOf(root), graph, 'swimlane'), listOf(graph['x-lanes']).at(-1)];
  if (refusal) return notify(refusal);

  // The first goes around the nodes, and each other below the last.
  const { items, flow } = useCanvas.getState();
  const cards = items.filter(item => item.type === 'card');
  const box = flow && cards.length > 0 ? flow.getNodesBounds(cards) : { x: centre().x - 250, y: centre().y - 80, width: 500, height: 160 };
  const place = last
    ? { x: last.x, y: last.y + last.height + 10, width: last.width, height: 240 }
    : { x: Math.round(box.x - 55), y: Math.round(box.y - 30), width: Math.round(box.width + 85), height: Math.round(box.height + 60) };
  edit(changed => (changed['x-lanes'] ??= []).push({ label: 'Swimlane', ...place }));
  select([laneId(listOf(graph['x-lanes']).length)]);
}

/** Gives whether it was drawn. */
export function wire(from: End, to: End): boolean {
  const { graph, root, readOnly } = useEditor.getState();
  const refusal = readOnly ?? whyNotWired(graph, ownerOf(root), from, to);
  if (refusal) notify(refusal);
  else edit(changed => connect(changed, from, to));
  return !refusal;
}

export function remove(ids: string[], edges: GraphEdge[] = []): void {
  const gone = new Set(ids);
  edit(graph => {
    disconnect(graph, edge => edges.some(other => isSame(edge, other)));
    removeNodes(graph, gone);
    const lanes = listOf(graph['x-lanes']).filter((_, i) => gone.has(laneId(i)));
    if (lanes.length > 0) graph['x-lanes'] = graph['x-lanes']?.filter(lane => !lanes.includes(lane));
  });
  select([]);
}

export function removeSelection(): void {
  remove(
    selectedIds(),
    useCanvas.getState().wires.flatMap(line => (line.selected && line.data?.edge ? [line.data.edge] : [])),
  );
}

export function copySelection(): string | undefined {
  const chosen = useCanvas.getState().items.filter(item => item.selected && item.data.node);
  return chosen.length === 0 ? undefined : copy(useEditor.getState().graph, new Map(chosen.map(item => [item.id, item.position])));
}

export function pasteText(text: string): void {
  let ids: string[] = [];
  edit(graph => guardSecrets(graph, (ids = paste(graph, text, freeSpot()))));
  if (ids.length > 0) select(ids);
}

export function arrange(): void {
  const { items, wires, flow } = useCanvas.getState();
  const points = layOut(items, wires);
  edit((graph, root) =>
    writePlaces(
      graph,
      root,
      items.map(item => ({ ...item, position: points.get(item.id) ?? item.position })),
    ),
  );
  void flow?.fitView(FIT);
}

export function reveal(id: string): void {
  select([id]);
  void useCanvas.getState().flow?.fitView({ ...FIT, nodes: [{ id }], duration: 200 });
}

function isSame(a: GraphEdge, b: GraphEdge): boolean {
  return a.from === b.from && a.to === b.to;
}

function centre(): Point {
  const box = document.querySelector('.react-flow')?.getBoundingClientRect() ?? new DOMRect();
  return toCanvas({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
}

/** The nearest point where a node would cover no other. */
function freeSpot(start: Point = { x: centre().x - 100, y: centre().y - 60 }): Point {
  const boxes = useCanvas
    .getState()
    .items.filter(item => item.type !== 'lane')
    .map(item => ({ ...item.position, ...sizeOf(item) }));
  const offsets = [0, 1, -1, 2, -2, 3, -3, 4, -4];
  return (
    offsets
      .flatMap(column => offsets.map(row => ({ x: start.x + column * 130, y: start.y + row * 80 })))
      .sort((a, b) => Math.hypot(a.x - start.x, a.y - start.y) - Math.hypot(b.x - start.x, b.y - start.y))
      .find(({ x, y }) =>
        boxes.every(box => x + 230 < box.x || x > box.x + box.width + 30 || y + 140 < box.y || y > box.y + box.height + 20),
      ) ?? start
  );
}
