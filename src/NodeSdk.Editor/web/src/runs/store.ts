import { create } from 'zustand';
import { call, path } from '../api/client';
import { followRun, isFinished } from '../api/follow';
import type { Json, JsonObject, Run, RunEvent } from '../api/types';
import { isObject } from '../document/jsonc';
import { MASK } from '../document/secrets';
import { notifyError } from '../ui/notices';
import { type Call, callsOf } from './calls';

/** The run that is shown on the canvas, with the events that have arrived so far. */
interface RunState {
  run?: Run;
  events: RunEvent[];
  /** How many of the events a replay has reached. Outside a replay it is undefined, and all are shown. */
  position?: number;
  calls: Call[];
}

export const useRun = create<RunState>(() => ({ events: [], calls: [] }));

let watching = new AbortController();

/** Shows a run on the canvas and follows its events. With no run, it clears the one that was shown. */
export function watchRun(run?: Run): void {
  watching.abort();
  watching = new AbortController();
  useRun.setState({ run, events: [], calls: [] }, true);
  if (run) {
    followRun(run.id, watching.signal, addEvents).catch(notifyError);
  }
}

/** Shows the run as it was after so many events. With no number, it shows all of it. */
export function replayTo(position?: number): void {
  useRun.setState(state => withCalls({ ...state, position }));
}

export async function startRun(workflowId: string, request: JsonObject): Promise<Run> {
  return call<Run>('POST', path`workflows/${workflowId}/run`, { ...request, history: true });
}

/** Returns the request that would repeat the run. There is none if the history lacks the start, or holds a mask for a secret input. */
export function requestOf({ run, events }: RunState): JsonObject | undefined {
  const start = events.find(event => event.name === 'run:accepted')?.data;
  if (!isObject(start) || JSON.stringify(start.inputs ?? null).includes(MASK)) {
    return undefined;
  }

  return { inputs: start.inputs, trigger: run?.trigger, payload: start.trigger, sessionId: run?.sessionId };
}

/** Resumes a paused run, or retries a failed one from its failure. */
export async function resume(run: Run, request: { answer?: Json; node?: string; step?: boolean }): Promise<void> {
  const resumed = await call<Run>('POST', path`runs/${run.id}/resume`, request);

  // The stream of events ended when the run failed, so it must be opened again.
  if (run.status === 'failed') {
    watchRun(resumed);
  }
}

function addEvents(events: RunEvent[], run?: Run): void {
  useRun.setState(state => withCalls({ ...state, run: run ?? state.run, events: [...state.events, ...events] }));
}

/** Returns the state with its calls brought up to date with its events. */
function withCalls(state: RunState): RunState {
  const calls = callsOf(state.events.slice(0, state.position));

  // Nothing is recorded of a run once it is cancelled, so a node that was still running has no last event.
  const showsEnd = state.position === undefined && !!state.run && isFinished(state.run);
  for (const nodeCall of calls) {
    if (showsEnd && nodeCall.status === 'running') {
      nodeCall.status = 'cancelled';
    }
  }

  return { ...state, calls };
}
