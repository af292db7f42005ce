import { BaseEdge, type EdgeProps, getBezierPath } from '@xyflow/react';
import { memo, type MouseEvent, type ReactNode } from 'react';
import { useEditor } from '../editor/store';
import { endOf, type Wire } from './items';
import { useCanvas } from './store';

export const WireLine = memo(function WireLine(props: EdgeProps<Wire>): ReactNode {
  const [path, x, y] = getBezierPath(props);
  const isEditable = useEditor(state => !state.readOnly);
  const offer = (event: MouseEvent): void => {
    event.stopPropagation();
    useCanvas.setState({
      offer: {
        at: { x: event.clientX, y: event.clientY },
        from: endOf(props.source, props.sourceHandleId),
        to: endOf(props.target, props.targetHandleId),
        edge: props.data?.edge,
      },
    });
  };

  return (
    <>
      <BaseEdge path={path} />
      {isEditable && props.data?.edge && (
        <g className="plus" transform={`translate(${x} ${y})`} role="button" aria-label="Insert a node" onClick={offer}>
          <circle r={9} />
          <path d="M-4 0H4M0-4V4" />
        </g>
      )}
    </>
  );
});
