import { type ReactNode, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { useMarkers } from '../canvas/markers';
import { selectedIds, useCanvas } from '../canvas/store';
import { Badge, Values } from '../ui/parts';
import type { Call } from './calls';
import { useRun } from './store';

const MAX_LISTED = 100;

/** Lists the latest calls of the run. While one node is selected, it lists only that node's calls, with the last one open. */
export function CallList(): ReactNode {
  const allCalls = useRun(state => state.calls);
  const callsByNode = useMarkers(markers => markers.calls);
  const selected = useCanvas(useShallow(selectedIds));
  const nodeCalls = selected.length === 1 ? callsByNode.get(selected[0]!) : undefined;
  const isOfOneNode = nodeCalls !== undefined;
  const calls = nodeCalls ?? allCalls;
  const listed = calls.slice(-MAX_LISTED);
  return (
    <>
      <h3>{isOfOneNode ? `Calls of '${selected[0]}'` : 'Nodes'}</h3>
      {calls.length > MAX_LISTED && (
        <p className="hint">
          The last {MAX_LISTED} of {calls.length}.
        </p>
      )}
      {listed.map((call, i) => (
        <CallView key={`${isOfOneNode}.${call.path}.${i}`} call={call} startsOpen={isOfOneNode && i === listed.length - 1} />
      ))}
    </>
  );
}

function CallView({ call, startsOpen }: { call: Call; startsOpen: boolean }): ReactNode {
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <details className="call" open={isOpen} onToggle={event => setOpen(event.currentTarget.open)}>
      <summary>
        <span>{call.path}</span>
        {call.durationMs !== undefined && <small>{call.durationMs.toFixed(1)} ms</small>}
        <Badge status={call.status} />
      </summary>
      {isOpen && <CallDetails call={call} />}
    </details>
  );
}

function CallDetails({ call: { error, inputs, outputs, log } }: { call: Call }): ReactNode {
  return (
    <>
      {error && (
        <p className="error">
          {error.code}: {error.message}
        </p>
      )}
      {inputs !== undefined && (
        <>
          <h4>Took</h4>
          <Values value={inputs} />
        </>
      )}
      {outputs !== undefined && (
        <>
          <h4>Gave</h4>
          <Values value={outputs} />
        </>
      )}
      {log.length > 0 && (
        <>
          <h4>Log</h4>
          <pre>{log.join('\n')}</pre>
        </>
      )}
    </>
  );
}
