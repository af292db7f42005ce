import { Handle, type NodeProps, NodeResizer, Position } from '@xyflow/react';
import { type CSSProperties, memo, type ReactNode } from 'react';
import { textOf } from '../document/graph';
import { colorOf } from '../ui/theme';
import { handleOf, type Item } from './items';

/** Draws a note, which can be resized while it is selected. */
export const NoteBox = memo(function NoteBox({ data: { node }, selected, draggable }: NodeProps<Item>): ReactNode {
  return (
    <div className="note" style={{ '--tint': colorOf(node?.['x-view']?.color) } as CSSProperties}>
      <NodeResizer isVisible={selected && draggable} minWidth={80} minHeight={40} />
      <p>{textOf(node?.config?.text) || textOf(node?.label) || 'Note'}</p>
      <Handle type="source" id={handleOf('')} position={Position.Bottom} isConnectable={false} />
    </div>
  );
});

/** Draws a swimlane, which is dragged by its head. */
export const LaneBox = memo(function LaneBox({ data: { lane }, selected, draggable }: NodeProps<Item>): ReactNode {
  return (
    <div className="lane" style={{ '--tint': colorOf(lane?.color) } as CSSProperties}>
      <NodeResizer isVisible={selected && draggable} minWidth={160} minHeight={80} />
      <div className="lane-head">{textOf(lane?.label)}</div>
    </div>
  );
});
