import { create } from 'zustand';
import { call, path } from '../api/client';
import { follow, isFinished } from '../api/follow';
import type { Json, JsonObject, Run, RunEvent } from '../api/types';
import { isObject } from '../document/jsonc';
import { MASK } from '../document/secrets';
import { report } from '../ui/notices';
import { type Call, callsOf } from './calls';

interface RunState {
  run?: Run;
  events: RunEvent[];
  /** How many events a replay has reached. With none, all are shown. */
  position?: number;
  calls: Call[];
}

export const useRun = create<RunState>(() => ({ events: [], calls: [] }));

let watching = new AbortController();

/** Shows a run on the canvas, or none. */
export function watch(run?: Run): void {
  watching.abort();
  watching = new AbortController();
  useRun.setState({ run, events: [], calls: [] }, true);
  if (run) {
    follow(run.id, watching.signal, (more, status) =>
      useRun.setState(state => {
        const events = [...state.events, ...more];
        return withCalls({ ...state, run: status ?? state.run, events });
      }),
    ).catch(report);
  }
}

export function replayTo(position?: number): void {
  useRun.setState(state => withCalls({ ...state, position }));
}

export async function startRun(workflowId: string, request: JsonObject): Promise<Run> {
  return call<Run>('POST', path`workflows/${workflowId}/run`, { ...request, history: true });
}

/** The request that repeats the run that is shown, if its history says how it began. It does not tell a secret input. */
export function requestOf({ run, events }: RunState): JsonObject | undefined {
  const start = events.find(event => event.name === 'run:accepted')?.data;
  return isObject(start) && !JSON.stringify(start.inputs ?? null).includes(MASK)
    ? { inputs: start.inputs, trigger: run?.trigger, payload: start.trigger, sessionId: run?.sessionId }
    : undefined;
}

export async function resume(run: Run, request: { answer?: Json; node?: string; step?: boolean }): Promise<void> {
  const resumed = await call<Run>('POST', path`runs/${run.id}/resume`, request);

  // The feed of a failed run has ended.
  if (run.status === 'failed') watch(resumed);
}

/** Nothing is recorded of a run once it is cancelled, so a node that was in flight has no last event. */
function withCalls(state: RunState): RunState {
  const hasEnded = state.position === undefined && !!state.run && isFinished(state.run);
  return {
    ...state,
    calls: callsOf(state.events.slice(0, state.position)).map(one =>
      hasEnded && one.status === 'running' ? { ...one, status: 'cancelled' } : one,
    ),
  };
}
