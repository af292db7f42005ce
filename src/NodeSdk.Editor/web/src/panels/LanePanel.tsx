import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { remove } from '../canvas/commands';
import { laneId } from '../canvas/items';
import { type Lane, listOf } from '../document/graph';
import { edit } from '../editor/store';
import { Fields } from '../forms/Field';
import { IconButton } from '../ui/parts';
import { Swatches } from './Swatches';

/** Edits a swimlane's label and colour. */
export function LanePanel({ id, lane }: { id: string; lane: Lane }): ReactNode {
  return (
    <>
      <header className="title">
        <h2>Swimlane</h2>
        <IconButton icon={Trash2} label="Delete swimlane" onClick={() => remove([id])} />
      </header>
      <p className="hint">Drag its head to move it with the nodes in it.</p>
      <Fields
        schema={{ properties: { label: { type: 'string' } } }}
        values={lane}
        onChange={(key, value) => changeLane(id, { [key]: value })}
      />
      <Swatches value={lane.color} onChange={color => changeLane(id, { color })} />
    </>
  );
}

function changeLane(id: string, change: Partial<Lane>): void {
  edit(graph => {
    const lane = listOf(graph['x-lanes']).find((_, i) => laneId(i) === id)!;
    Object.assign(lane, change);
  }, id);
}
