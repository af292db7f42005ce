import type { Json, NodeError, RunEvent } from '../api/types';
import { findType } from '../document/catalog';
import type { Step } from '../document/graph';
import { isObject } from '../document/jsonc';

/** One call of a node. */
export interface Call {
  path: string;
  status: string;
  inputs?: Json;
  outputs?: Json;
  error?: NodeError;
  durationMs?: number;
  /** A line for each message that it logged, and for each event that it published. */
  log: string[];
}

/** The status in which each of these events leaves a call. */
const OUTCOMES: Record<string, string> = {
  'node:executed': 'completed',
  'node:failed': 'failed',
  'node:retrying': 'failed',
  'node:skipped': 'skipped',
  'node:paused': 'paused',
  'node:cancelled': 'cancelled',
};

/** Gathers a run's events into calls, in the order in which those began. */
export function callsOf(events: RunEvent[]): Call[] {
  const calls: Call[] = [];
  const latestByPath = new Map<string, Call>();
  for (const event of events) {
    const isOfNote = findType(event.type ?? '')?.kind === 'annotation';
    if (event.node == null || isOfNote) {
      continue;
    }

    let call = latestByPath.get(event.node);
    if (!call || event.name === 'node:started') {
      call = { path: event.node, status: 'running', log: [] };
      calls.push(call);
      latestByPath.set(event.node, call);
    }

    applyEvent(call, event);
  }

  return calls;
}

/** Returns the calls of each node in the graph that the steps lead to. A call's path is `node/round/node`, and so on inwards. */
export function callsByNode(calls: Call[], steps: Step[]): Map<string, Call[]> {
  const byNode = new Map<string, Call[]>();
  for (const call of calls) {
    const ids = call.path
      .split('/')
      .filter((_, i) => i % 2 === 0)
      .map(decodeURIComponent);
    const isInGraph = ids.length === steps.length + 1 && steps.every((step, i) => step.node === ids[i]);
    if (isInGraph) {
      const id = ids.at(-1)!;
      const nodeCalls = byNode.get(id) ?? [];
      nodeCalls.push(call);
      byNode.set(id, nodeCalls);
    }
  }

  return byNode;
}

/** Returns a string as it is, and any other value as JSON. */
export function displayText(value: Json | undefined): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

function applyEvent(call: Call, { name, data, error, durationMs }: RunEvent): void {
  const outcome = OUTCOMES[name];
  if (outcome) {
    call.status = outcome;
    call.error = error;
    call.durationMs = durationMs;
    call.outputs = name === 'node:executed' ? data : undefined;
  } else if (name === 'node:started') {
    call.inputs = data;
  } else if (name === 'run:accepted') {
    // This is the only event of the trigger that started the run.
    call.status = 'completed';
    call.outputs = isObject(data) ? data.trigger : undefined;
  } else {
    addToLog(call.log, name, data);
  }
}

function addToLog(log: string[], eventName: string, data: Json | undefined): void {
  if (eventName === 'node:log' && isObject(data)) {
    log.push(`${displayText(data.level)}: ${displayText(data.message)}`);
  } else if (eventName === 'ai:text' && log.at(-1)?.startsWith(eventName)) {
    // A model's text arrives in pieces, which share a line.
    log[log.length - 1] += displayText(data);
  } else {
    log.push(`${eventName}: ${displayText(data)}`);
  }
}
