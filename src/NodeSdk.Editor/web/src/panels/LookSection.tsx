import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { NodeType, Schema } from '../api/types';
import { SHAPES } from '../canvas/Card';
import { remove } from '../canvas/commands';
import { laneId } from '../canvas/items';
import { findNode, type GraphNode, type Lane, listOf, nodesOf, typeOf, type View } from '../document/graph';
import { edit, useEditor } from '../editor/store';
import { Fields } from '../forms/Field';
import { IconButton } from '../ui/parts';

const COLORS = {
  Red: '#dc2626',
  Orange: '#ea580c',
  Yellow: '#ca8a04',
  Green: '#16a34a',
  Blue: '#2563eb',
  Purple: '#9333ea',
  Grey: '#64748b',
};

export function LookSection({ node, type }: { node: GraphNode; type?: NodeType }): ReactNode {
  const graph = useEditor(state => state.graph);
  const set = (view: View): void => edit(changed => Object.assign((findNode(changed, node.id)!['x-view'] ??= {}), view));
  const properties: Record<string, Schema> =
    type?.kind === 'annotation'
      ? {
          attachedTo: {
            enum: nodesOf(graph)
              .filter(other => typeOf(other)?.kind !== 'annotation')
              .map(other => other.id),
          },
        }
      : {
          shape: {
            enum: SHAPES.filter(shape => !type?.supportedShapes?.length || type.supportedShapes.includes(shape)),
            default: type?.shape ?? 'card',
          },
        };
  return (
    <details open>
      <summary>Look</summary>
      <Swatches value={node['x-view']?.color} onChange={color => set({ color })} />
      <Fields
        schema={{ properties }}
        values={node['x-view']}
        onChange={(key, value) => set({ [key]: value, ...(key === 'shape' && { width: undefined }) })}
      />
    </details>
  );
}

export function LanePanel({ id, lane }: { id: string; lane: Lane }): ReactNode {
  const set = (change: object): void =>
    edit(
      graph =>
        Object.assign(
          listOf(graph['x-lanes']).find((_, i) => laneId(i) === id)!,
          change,
        ),
      id,
    );
  return (
    <>
      <header className="title">
        <h2>Swimlane</h2>
        <IconButton icon={Trash2} label="Delete swimlane" onClick={() => remove([id])} />
      </header>
      <p className="hint">Drag its head to move it with the nodes in it.</p>
      <Fields schema={{ properties: { label: { type: 'string' } } }} values={lane} onChange={(key, value) => set({ [key]: value })} />
      <Swatches value={lane.color} onChange={color => set({ color })} />
    </>
  );
}

function Swatches({ value, onChange }: { value?: string; onChange: (color?: string) => void }): ReactNode {
  return (
    <div className="swatches" role="group" aria-label="Colour">
      {[['Usual colour', undefined] as const, ...Object.entries(COLORS)].map(([name, color]) => (
        <button
          key={name}
          title={name}
          aria-label={name}
          aria-pressed={color === value}
          style={{ background: color }}
          onClick={() => onChange(color)}
        />
      ))}
    </div>
  );
}
