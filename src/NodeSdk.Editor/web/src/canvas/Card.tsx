import { Handle, type NodeProps, NodeResizeControl, Position, ResizeControlVariant, useUpdateNodeInternals } from '@xyflow/react';
import { CircleAlert, CornerDownRight } from 'lucide-react';
import { type CSSProperties, memo, type ReactNode, useEffect, useRef, useState } from 'react';
import { INPUTS, textOf } from '../document/graph';
import { isObject } from '../document/jsonc';
import { describe, NEW_PORT, type Port, portsOf } from '../document/ports';
import { enter, useEditor } from '../editor/store';
import { Mount } from '../plugins/Mount';
import { usePlugins } from '../plugins/registry';
import { useRun } from '../runs/store';
import { colorOf } from '../ui/theme';
import { TypeIcon } from '../ui/TypeIcon';
import { handleOf, type Item, type ItemData } from './items';
import { useMarks } from './marks';

export const SHAPES = ['card', 'compact', 'pill', 'circle', 'diamond'];

/** Further parameters are folded away, unless they are required or wired. */
const SHOWN_PARAMETERS = 3;

export const Card = memo(function Card({ id, data, selected, draggable }: NodeProps<Item>): ReactNode {
  const { node, type, targets, sources, wired } = data;
  const [isUnfolded, setUnfolded] = useState(false);
  const status = useMarks(marks => marks.calls.get(id)?.at(-1)?.status);
  const isNext = useRun(({ run, position }) => position === undefined && run?.pauses?.some(pause => pause.node === id));
  const renderer = usePlugins(plugins => plugins.renderers.findLast(known => known.type === type?.id));
  const [color, shape] = [
    colorOf(node?.['x-view']?.color) ?? colorOf(type?.color),
    SHAPES.find(known => known === (node?.['x-view']?.shape ?? type?.shape)) ?? 'card',
  ];
  const shown = targets.filter(
    (port, i) =>
      isUnfolded ||
      i < SHOWN_PARAMETERS ||
      targets.length === SHOWN_PARAMETERS + 1 ||
      port.isRequired ||
      port.name === NEW_PORT ||
      wired.includes(port.name),
  );
  useHandles(id, [shape, shown, sources]);
  return (
    <div
      className="card"
      data-shape={shape}
      data-status={status ?? (isNext ? 'next' : undefined)}
      style={{ '--tint': color } as CSSProperties}
    >
      {selected && draggable && shape === 'card' && (
        <NodeResizeControl variant={ResizeControlVariant.Line} position="right" minWidth={160} />
      )}
      <header>
        <Handle
          type="target"
          id={handleOf('')}
          position={Position.Left}
          className="order"
          title="Runs after"
          hidden={type?.kind === 'start'}
        />
        <TypeIcon icon={type?.icon} color={color} />
        <div>
          <b>{textOf(node?.label) || (type?.label ?? node?.type)}</b>
          <small>{id}</small>
        </div>
        {bodyOf(data) && (
          <button className="icon nodrag" title="Enter its body" aria-label="Enter its body" onClick={() => enterBody(data)}>
            <CornerDownRight size={14} />
          </button>
        )}
        <Alarm id={id} />
        <Handle type="source" id={handleOf('')} position={Position.Right} className="order" title="When it has completed" />
      </header>
      {renderer && shape === 'card' && <Mount className="custom" render={renderer.render} argument={node} />}
      <div className="ports">
        <Ports side="target" ports={shown}>
          {(isUnfolded || shown.length < targets.length) && (
            <button className="more nodrag" onClick={() => setUnfolded(!isUnfolded)}>
              {isUnfolded ? 'fewer' : `${targets.length - shown.length} more`}
            </button>
          )}
        </Ports>
        <Ports side="source" ports={sources} />
      </div>
    </div>
  );
});

/** The graph's inputs, or its outputs. */
export const Ends = memo(function Ends({ id, data: { targets, sources } }: NodeProps<Item>): ReactNode {
  useHandles(id, [targets, sources]);
  return (
    <div className="card ends">
      <header>
        <b>{id === INPUTS ? 'Inputs' : 'Outputs'}</b>
        <Alarm id={id} />
      </header>
      <div className="ports">
        <Ports side="target" ports={targets} />
        <Ports side="source" ports={sources} />
      </div>
    </div>
  );
});

export function enterBody(data: ItemData): void {
  const parameter = bodyOf(data);
  if (parameter) enter([...useEditor.getState().steps, { node: data.node!.id, parameter }]);
}

function bodyOf({ node, type }: ItemData): string | undefined {
  return portsOf(type?.parameterSchema).find(port => port.schema['x-subgraph'] && isObject(node?.config?.[port.name]))?.name;
}

function Ports({ side, ports, children }: { side: 'target' | 'source'; ports: Port[]; children?: ReactNode }): ReactNode {
  return (
    <div className={side}>
      {ports.map(({ name, schema, isRequired }) => (
        <div
          key={name}
          className="port"
          data-port={name}
          data-branch={schema['x-branch']}
          title={name === NEW_PORT ? 'Wire this to add one' : `${name}: ${describe(schema)}. ${schema.description ?? ''}`}
        >
          <Handle
            type={side}
            id={handleOf(name)}
            position={side === 'target' ? Position.Left : Position.Right}
            style={{ background: colorOf(schema['x-color']) }}
          />
          <span>
            {name === NEW_PORT ? '+ add' : (textOf(schema['x-label']) ?? name)}
            {side === 'target' && isRequired && <i>*</i>}
          </span>
        </div>
      ))}
      {children}
    </div>
  );
}

function Alarm({ id }: { id: string }): ReactNode {
  const messages = useMarks(marks =>
    marks.problems
      .filter(problem => problem.node === id)
      .map(problem => problem.message)
      .join('\n'),
  );
  return (
    messages && (
      <span className="alarm" title={messages} role="img" aria-label={messages}>
        <CircleAlert size={16} />
      </span>
    )
  );
}

/** React Flow finds a node's handles by itself only when that is added or resized. */
function useHandles(id: string, parts: (string | Port[])[]): void {
  const [update, signature] = [
    useUpdateNodeInternals(),
    JSON.stringify(parts.map(part => (Array.isArray(part) ? part.map(port => port.name) : part))),
  ];
  const measured = useRef(signature);
  useEffect(() => {
    if (measured.current !== signature) update(id);
    measured.current = signature;
  }, [id, signature, update]);
}
