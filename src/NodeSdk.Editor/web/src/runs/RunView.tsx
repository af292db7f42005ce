import { type ReactNode, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { call, path } from '../api/client';
import { isFinished } from '../api/follow';
import type { Run } from '../api/types';
import { useMarks } from '../canvas/marks';
import { selectedIds, useCanvas } from '../canvas/store';
import { attempt } from '../ui/notices';
import { Badge, Time, Values } from '../ui/parts';
import { go } from '../ui/router';
import type { Call } from './calls';
import { Pause } from './Pause';
import { replayTo, requestOf, resume, startRun, useRun, watch } from './store';

/** A long run's list shows only its latest calls. Selecting a node shows that node's. */
const LISTED = 100;

export function RunView({ run, isPastRun }: { run: Run; isPastRun: boolean }): ReactNode {
  const { events, position, calls } = useRun();
  const [chosen, byNode] = [useCanvas(useShallow(selectedIds)), useMarks(marks => marks.calls)];
  const listed = chosen.length === 1 && byNode.has(chosen[0]!) ? byNode.get(chosen[0]!)! : calls;
  const request = requestOf(useRun.getState());
  const repeat = async (): Promise<void> => {
    const again = await startRun(run.workflowId, request!);
    if (isPastRun) go(path`runs/${again.id}`);
    else watch(again);
  };

  return (
    <section className="run" aria-label="Run">
      <header className="title">
        <Badge status={run.status} />
        <span className="hint">
          <Time at={run.createdAt} />
        </span>
      </header>
      {run.error && (
        <p className="error">
          {run.error.code}: {run.error.message}
        </p>
      )}
      {run.pauses?.map(pause => (
        <Pause key={pause.node} run={run} pause={pause} />
      ))}
      <div className="row">
        {!isFinished(run) && <button onClick={attempt(() => call('POST', path`runs/${run.id}/cancel`))}>Cancel run</button>}
        {run.status === 'failed' && <button onClick={attempt(() => resume(run, {}))}>Retry from the failure</button>}
        {isFinished(run) && request && (
          <button title="With the same inputs, on the newest revision" onClick={attempt(repeat)}>
            Run again
          </button>
        )}
      </div>
      {isFinished(run) && events.length > 1 && (
        <label className="field">
          Replay
          <input
            type="range"
            min={0}
            max={events.length}
            value={position ?? events.length}
            onChange={event => replayTo(event.target.valueAsNumber < events.length ? event.target.valueAsNumber : undefined)}
          />
        </label>
      )}
      {run.status === 'completed' && (
        <div aria-label="Outputs" role="group">
          <h3>Outputs</h3>
          <Values value={run.outputs} />
        </div>
      )}
      <h3>{listed === calls ? 'Nodes' : `Calls of '${chosen[0]}'`}</h3>
      {listed.length > LISTED && (
        <p className="hint">
          The last {LISTED} of {listed.length}.
        </p>
      )}
      {listed.slice(-LISTED).map((one, i) => (
        <CallView
          key={`${listed === calls}.${one.path}.${i}`}
          one={one}
          opens={listed !== calls && i === Math.min(listed.length, LISTED) - 1}
        />
      ))}
      {isFinished(run) && events.length === 0 && <p className="hint">This run kept no history.</p>}
    </section>
  );
}

function CallView({ one, opens }: { one: Call; opens: boolean }): ReactNode {
  const [isOpen, setOpen] = useState(opens);
  return (
    <details className="call" open={isOpen} onToggle={event => setOpen(event.currentTarget.open)}>
      <summary>
        <span>{one.path}</span>
        {one.durationMs !== undefined && <small>{one.durationMs.toFixed(1)} ms</small>}
        <Badge status={one.status} />
      </summary>
      {isOpen && (
        <>
          {one.error && (
            <p className="error">
              {one.error.code}: {one.error.message}
            </p>
          )}
          {one.inputs !== undefined && (
            <>
              <h4>Took</h4>
              <Values value={one.inputs} />
            </>
          )}
          {one.outputs !== undefined && (
            <>
              <h4>Gave</h4>
              <Values value={one.outputs} />
            </>
          )}
          {one.notes.length > 0 && (
            <>
              <h4>Log</h4>
              <pre>{one.notes.join('\n')}</pre>
            </>
          )}
        </>
      )}
    </details>
  );
}
