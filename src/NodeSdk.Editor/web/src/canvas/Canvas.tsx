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
import { whyNotWired } from '../document/wiring';
import { useEditor } from '../editor/store';
import { emit } from '../plugins/registry';
import { colorOf, useTheme } from '../ui/theme';
import { LaneBox, NoteBox } from './Backdrops';
import { Card, Ends, enterBody } from './Card';
import { FIT, placeNode, toCanvas, wire } from './commands';
import { endOf, type Item, type Wire } from './items';
import { changeItems, changeWires, useCanvas, viewKey } from './store';
import { WireLine } from './WireLine';

export const DRAGGED_TYPE = 'application/x-nodesdk-type';

/** Above this many items, only those in view are rendered. */
const MANY = 100;

// React Flow renders everything again if one of these changes its identity.
const FIXED: ReactFlowProps<Item, Wire> = {
  nodeTypes: { card: Card, note: NoteBox, lane: LaneBox, ends: Ends },
  edgeTypes: { wire: WireLine },
  onNodesChange: changeItems,
  onEdgesChange: changeWires,
  onInit: flow => useCanvas.setState({ flow }),
  onConnect: ({ source, sourceHandle, target, targetHandle }) => wire(endOf(source, sourceHandle), endOf(target, targetHandle)),
  onConnectEnd: dropWire,
  isValidConnection,
  onNodeDoubleClick: (_, item) => enterBody(item.data),
  onPaneClick: () => useCanvas.setState({ offer: undefined }),
  onMoveEnd: (_, viewport) => emit('viewport', viewport),
  onDragOver: event => event.dataTransfer.types.includes(DRAGGED_TYPE) && event.preventDefault(),
  onDrop: dropType,
  fitView: true,
  fitViewOptions: FIT,
  minZoom: 0.05,
  deleteKeyCode: null,
  zoomOnDoubleClick: false,
  elevateNodesOnSelect: false,
  selectionMode: SelectionMode.Full,
  connectOnClick: false,
};

export function Canvas(): ReactNode {
  const [items, wires] = [useCanvas(state => state.items), useCanvas(state => state.wires)];
  const [key, isEditable, theme] = [useEditor(viewKey), useEditor(state => !state.readOnly), useTheme()];
  return (
    <ReactFlow
      {...FIXED}
      key={key}
      nodes={items}
      edges={wires}
      colorMode={theme}
      nodesDraggable={isEditable}
      nodesConnectable={isEditable}
      onlyRenderVisibleElements={items.length > MANY}
    >
      <Background gap={20} />
      <Controls showInteractive={false} fitViewOptions={FIT} />
      <MiniMap pannable zoomable nodeColor={minimapColor} style={MINIMAP} />
    </ReactFlow>
  );
}

const MINIMAP = { width: 150, height: 100 };

function minimapColor({ data, type }: Item): string {
  return type === 'lane' ? '#8882' : (colorOf(data.node?.['x-view']?.color ?? data.type?.color) ?? '#999');
}

function isValidConnection({ source, sourceHandle, target, targetHandle }: Connection | Wire): boolean {
  const { graph, root } = useEditor.getState();
  return !whyNotWired(graph, ownerOf(root), endOf(source, sourceHandle), endOf(target, targetHandle));
}

/** On a port that refuses it, this says why. On empty canvas, it offers the nodes that fit. */
function dropWire(event: MouseEvent | TouchEvent, { fromHandle, toHandle, isValid }: FinalConnectionState): void {
  if (isValid || !fromHandle) return;

  const [start, isForward] = [endOf(fromHandle.nodeId, fromHandle.id), fromHandle.type === 'source'];
  const { clientX: x, clientY: y } = 'changedTouches' in event ? event.changedTouches[0]! : event;
  if (toHandle && toHandle.type !== fromHandle.type) {
    const end = endOf(toHandle.nodeId, toHandle.id);
    wire(isForward ? start : end, isForward ? end : start);
  } else if (!toHandle && document.elementFromPoint(x, y)?.matches('.react-flow__pane, .react-flow__edge *')) {
    useCanvas.setState({ offer: { at: { x, y }, [isForward ? 'from' : 'to']: start } });
  }
}

function dropType(event: DragEvent): void {
  const type = findType(event.dataTransfer.getData(DRAGGED_TYPE));
  event.preventDefault();
  if (type) placeNode(type, toCanvas({ x: event.clientX - 20, y: event.clientY - 20 }));
}
