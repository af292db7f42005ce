import {
  Background,
  type Connection,
  Controls,
  type FinalConnectionState,
  MiniMap,
  ReactFlow,
  type ReactFlowProps,
  SelectionMode,
} from '@xyflow/react';
import type { DragEvent, ReactNode } from 'react';
import { findType } from '../document/catalog';
import { ownerOf } from '../document/owner';
import { whyCannotConnect } from '../document/wiring';
import { useEditor } from '../editor/store';
import { emit } from '../plugins/registry';
import { colorOf, useTheme } from '../ui/theme';
import { LaneBox, NoteBox } from './Backdrops';
import { Card, EndsCard, enterBody } from './Card';
import { FIT_VIEW, placeNode, toCanvas, tryConnect } from './commands';
import { EdgeLine } from './EdgeLine';
import { type CanvasEdge, endpointOf, type Item } from './items';
import { changeEdges, changeItems, useCanvas, viewKey } from './store';

/** The format under which a drag from the palette carries the id of a node type. */
export const DRAGGED_TYPE = 'application/x-nodesdk-type';

/** Above this many items, only those in view are rendered. */
const MAX_ITEMS_RENDERED_IN_FULL = 100;

const MINIMAP_SIZE = { width: 150, height: 100 };

/** These are created once, because React Flow renders everything again if one of them changes its identity. */
const CONSTANT_PROPS: ReactFlowProps<Item, CanvasEdge> = {
  nodeTypes: { card: Card, note: NoteBox, lane: LaneBox, ends: EndsCard },
  edgeTypes: { line: EdgeLine },
  onNodesChange: changeItems,
  onEdgesChange: changeEdges,
  onInit: flow => useCanvas.setState({ flow }),
  onConnect: ({ source, sourceHandle, target, targetHandle }) =>
    tryConnect(endpointOf(source, sourceHandle), endpointOf(target, targetHandle)),
  onConnectEnd: dropEdge,
  isValidConnection,
  onNodeDoubleClick: (_, item) => enterBody(item.data),
  onPaneClick: () => useCanvas.setState({ offer: undefined }),
  onMoveEnd: (_, viewport) => emit('viewport', viewport),
  onDragOver: acceptDraggedType,
  onDrop: dropType,
  fitView: true,
  fitViewOptions: FIT_VIEW,
  minZoom: 0.05,
  deleteKeyCode: null,
  zoomOnDoubleClick: false,
  elevateNodesOnSelect: false,
  selectionMode: SelectionMode.Full,
  connectOnClick: false,
};

/** Draws the graph that is shown, and turns the pointer's gestures into edits. */
export function Canvas(): ReactNode {
  const items = useCanvas(state => state.items);
  const edges = useCanvas(state => state.edges);
  const key = useEditor(viewKey);
  const isEditable = useEditor(state => !state.readOnly);
  const theme = useTheme();
  return (
    <ReactFlow
      {...CONSTANT_PROPS}
      key={key}
      nodes={items}
      edges={edges}
      colorMode={theme}
      nodesDraggable={isEditable}
      nodesConnectable={isEditable}
      onlyRenderVisibleElements={items.length > MAX_ITEMS_RENDERED_IN_FULL}
    >
      <Background gap={20} />
      <Controls showInteractive={false} fitViewOptions={FIT_VIEW} />
      <MiniMap pannable zoomable nodeColor={minimapColor} style={MINIMAP_SIZE} />
    </ReactFlow>
  );
}

function minimapColor({ data, type }: Item): string {
  return type === 'lane' ? '#8882' : (colorOf(data.node?.['x-view']?.color ?? data.type?.color) ?? '#999');
}

function isValidConnection({ source, sourceHandle, target, targetHandle }: Connection | CanvasEdge): boolean {
  const { graph, root } = useEditor.getState();
  return !whyCannotConnect(graph, ownerOf(root), endpointOf(source, sourceHandle), endpointOf(target, targetHandle));
}

/** Ends a drag that made no edge. On a port that refuses the edge, this says why. On empty canvas, it offers the nodes that fit. */
function dropEdge(event: MouseEvent | TouchEvent, { fromHandle, toHandle, isValid }: FinalConnectionState): void {
  if (isValid || !fromHandle) {
    return;
  }

  const start = endpointOf(fromHandle.nodeId, fromHandle.id);
  const startsAtOutput = fromHandle.type === 'source';
  if (toHandle) {
    if (toHandle.type === fromHandle.type) {
      return;
    }

    const end = endpointOf(toHandle.nodeId, toHandle.id);
    if (startsAtOutput) {
      tryConnect(start, end);
    } else {
      tryConnect(end, start);
    }

    return;
  }

  const pointer = 'changedTouches' in event ? event.changedTouches[0]! : event;
  const at = { x: pointer.clientX, y: pointer.clientY };
  const isOnEmptyCanvas = document.elementFromPoint(at.x, at.y)?.matches('.react-flow__pane, .react-flow__edge *');
  if (isOnEmptyCanvas) {
    useCanvas.setState({ offer: startsAtOutput ? { at, from: start } : { at, to: start } });
  }
}

function acceptDraggedType(event: DragEvent): void {
  if (event.dataTransfer.types.includes(DRAGGED_TYPE)) {
    event.preventDefault();
  }
}

function dropType(event: DragEvent): void {
  const type = findType(event.dataTransfer.getData(DRAGGED_TYPE));
  event.preventDefault();
  if (type) {
    placeNode(type, toCanvas({ x: event.clientX - 20, y: event.clientY - 20 }));
  }
}
