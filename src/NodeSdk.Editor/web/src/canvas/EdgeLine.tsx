import { BaseEdge, type EdgeProps, getBezierPath } from '@xyflow/react';
import { memo, type MouseEvent, type ReactNode } from 'react';
import { useEditor } from '../editor/store';
import { type CanvasEdge, endpointOf } from './items';
import { useCanvas } from './store';

/** Draws an edge, with a button in its middle that offers the nodes to insert there. */
export const EdgeLine = memo(function EdgeLine(props: EdgeProps<CanvasEdge>): ReactNode {
  const [path, x, y] = getBezierPath(props);
  const isEditable = useEditor(state => !state.readOnly);
  const openOffer = (event: MouseEvent): void => {
    event.stopPropagation();
    useCanvas.setState({
      offer: {
        at: { x: event.clientX, y: event.clientY },
        from: endpointOf(props.source, props.sourceHandleId),
        to: endpointOf(props.target, props.targetHandleId),
        edge: props.data?.edge,
      },
    });
  };

  return (
    <>
      <BaseEdge path={path} />
      {isEditable && props.data?.edge && (
        <g className="plus" transform={`translate(${x} ${y})`} role="button" aria-label="Insert a node" onClick={openOffer}>
          <circle r={9} />
          <path d="M-4 0H4M0-4V4" />
        </g>
      )}
    </>
  );
});
