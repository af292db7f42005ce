import type { ReactNode } from 'react';
import { call, path } from '../api/client';
import { isFinished } from '../api/follow';
import type { JsonObject, Run } from '../api/types';
import { reportingErrors } from '../ui/notices';
import { Badge, Time, Values } from '../ui/parts';
import { navigate } from '../ui/router';
import { CallList } from './CallList';
import { Pause } from './Pause';
import { replayTo, requestOf, resume, startRun, useRun, watchRun } from './store';

interface Props {
  run: Run;
  /** Whether the run has a page of its own, as opposed to being a test of the open workflow. */
  isPastRun: boolean;
}

/** Shows a run's status, what it waits for, its outputs and the calls of its nodes. */
export function RunView({ run, isPastRun }: Props): ReactNode {
  const eventCount = useRun(state => state.events.length);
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
      <RunButtons run={run} isPastRun={isPastRun} />
      {isFinished(run) && eventCount > 1 && <ReplaySlider eventCount={eventCount} />}
      {run.status === 'completed' && (
        <div aria-label="Outputs" role="group">
          <h3>Outputs</h3>
          <Values value={run.outputs} />
        </div>
      )}
      <CallList />
      {isFinished(run) && eventCount === 0 && <p className="hint">This run kept no history.</p>}
    </section>
  );
}

function RunButtons({ run, isPastRun }: Props): ReactNode {
  const request = requestOf(useRun());
  const runAgain = async (sameRequest: JsonObject): Promise<void> => {
    const newRun = await startRun(run.workflowId, sameRequest);
    if (isPastRun) {
      navigate(path`runs/${newRun.id}`);
    } else {
      watchRun(newRun);
    }
  };

  return (
    <div className="row">
      {!isFinished(run) && <button onClick={reportingErrors(() => call('POST', path`runs/${run.id}/cancel`))}>Cancel run</button>}
      {run.status === 'failed' && <button onClick={reportingErrors(() => resume(run, {}))}>Retry from the failure</button>}
      {isFinished(run) && request && (
        <button title="With the same inputs, on the newest revision" onClick={reportingErrors(() => runAgain(request))}>
          Run again
        </button>
      )}
    </div>
  );
}

function ReplaySlider({ eventCount }: { eventCount: number }): ReactNode {
  const position = useRun(state => state.position);
  const moveTo = (chosen: number): void => replayTo(chosen < eventCount ? chosen : undefined);
  return (
    <label className="field">
      Replay
      <input type="range" min={0} max={eventCount} value={position ?? eventCount} onChange={event => moveTo(event.target.valueAsNumber)} />
    </label>
  );
}
