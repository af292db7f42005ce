import { Handle, type NodeProps, NodeResizeControl, Position, ResizeControlVariant, useUpdateNodeInternals } from '@xyflow/react';
import { CircleAlert, CornerDownRight } from 'lucide-react';
import { type CSSProperties, memo, type ReactNode, useEffect, useRef, useState } from 'react';
import { INPUTS, textOf } from '../document/graph';
import { isObject } from '../document/jsonc';
import { describeType, NEW_PORT, type Port, portsOf } from '../document/ports';
import { showGraphAt, useEditor } from '../editor/store';
import { Mount } from '../plugins/Mount';
import { usePlugins } from '../plugins/registry';
import { useRun } from '../runs/store';
import { colorOf } from '../ui/theme';
import { TypeIcon } from '../ui/TypeIcon';
import { handleOf, type Item, type ItemData } from './items';
import { useMarkers } from './markers';

/** The shapes in which a node can be drawn. */
export const SHAPES = ['card', 'compact', 'pill', 'circle', 'diamond'];

/** Parameters after this many are folded away, unless they are required or connected. */
const MAX_SHOWN_PARAMETERS = 3;

/** Draws a node with its ports, its problems and its status in the run that is shown. */
export const Card = memo(function Card({ id, data, selected, draggable }: NodeProps<Item>): ReactNode {
  const { node, type, targets, sources, connected } = data;
  const [isUnfolded, setUnfolded] = useState(false);
  const status = useMarkers(markers => markers.calls.get(id)?.at(-1)?.status);
  const isNext = useRun(({ run, position }) => position === undefined && run?.pauses?.some(pause => pause.node === id));
  const renderer = usePlugins(plugins => plugins.renderers.findLast(known => known.type === type?.id));
  const color = colorOf(node?.['x-view']?.color) ?? colorOf(type?.color);
  const shape = SHAPES.find(known => known === (node?.['x-view']?.shape ?? type?.shape)) ?? 'card';
  const shown = isUnfolded ? targets : foldParameters(targets, connected);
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
      <CardHeader id={id} data={data} color={color} />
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

/** Draws the graph's inputs, or its outputs, as a card with a port for each. */
export const EndsCard = memo(function EndsCard({ id, data: { targets, sources } }: NodeProps<Item>): ReactNode {
  useHandles(id, [targets, sources]);
  return (
    <div className="card ends">
      <header>
        <b>{id === INPUTS ? 'Inputs' : 'Outputs'}</b>
        <ProblemIcon id={id} />
      </header>
      <div className="ports">
        <Ports side="target" ports={targets} />
        <Ports side="source" ports={sources} />
      </div>
    </div>
  );
});

/** Shows the graph that is nested in a node, if it has one. */
export function enterBody(data: ItemData): void {
  const parameter = bodyParameterOf(data);
  if (parameter) {
    showGraphAt([...useEditor.getState().steps, { node: data.node!.id, parameter }]);
  }
}

/** Returns the name of the parameter that holds the node's nested graph, if it has one. */
function bodyParameterOf({ node, type }: ItemData): string | undefined {
  return portsOf(type?.parameterSchema).find(port => port.schema['x-subgraph'] && isObject(node?.config?.[port.name]))?.name;
}

/** Returns the parameters that a folded card shows. */
function foldParameters(ports: Port[], connected: string[]): Port[] {
  // The button that unfolds them takes a row, so folding only one would save nothing.
  if (ports.length <= MAX_SHOWN_PARAMETERS + 1) {
    return ports;
  }

  return ports.filter((port, i) => i < MAX_SHOWN_PARAMETERS || port.isRequired || port.name === NEW_PORT || connected.includes(port.name));
}

function CardHeader({ id, data, color }: { id: string; data: ItemData; color?: string }): ReactNode {
  const { node, type } = data;
  return (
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
      {bodyParameterOf(data) && (
        <button className="icon nodrag" title="Enter its body" aria-label="Enter its body" onClick={() => enterBody(data)}>
          <CornerDownRight size={14} />
        </button>
      )}
      <ProblemIcon id={id} />
      <Handle type="source" id={handleOf('')} position={Position.Right} className="order" title="When it has completed" />
    </header>
  );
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
          title={name === NEW_PORT ? 'Wire this to add one' : `${name}: ${describeType(schema)}. ${schema.description ?? ''}`}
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

/** Shows a warning sign if the node has problems, with their messages as its tooltip. */
function ProblemIcon({ id }: { id: string }): ReactNode {
  const messages = useMarkers(markers =>
    markers.problems
      .filter(problem => problem.node === id)
      .map(problem => problem.message)
      .join('\n'),
  );
  if (!messages) {
    return null;
  }

  return (
    <span className="alarm" title={messages} role="img" aria-label={messages}>
      <CircleAlert size={16} />
    </span>
  );
}

/** Has React Flow measure a node's handles when its shape or ports change. By itself it does so only if the node is added or resized. */
function useHandles(id: string, parts: (string | Port[])[]): void {
  const update = useUpdateNodeInternals();
  const signature = JSON.stringify(parts.map(part => (Array.isArray(part) ? part.map(port => port.name) : part)));
  const measured = useRef(signature);
  useEffect(() => {
    if (measured.current !== signature) {
      update(id);
    }

    measured.current = signature;
  }, [id, signature, update]);
}
