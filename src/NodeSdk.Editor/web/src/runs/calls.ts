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
  /** Its logs, and the events that it published. */
  notes: string[];
}

const ENDS: Record<string, string> = {
  'node:executed': 'completed',
  'node:failed': 'failed',
  'node:retrying': 'failed',
  'node:skipped': 'skipped',
  'node:paused': 'paused',
  'node:cancelled': 'cancelled',
};

export function callsOf(events: RunEvent[]): Call[] {
  const [calls, latest] = [[] as Call[], new Map<string, Call>()];
  for (const { name, node, type, data, error, durationMs } of events) {
    if (node == null || findType(type ?? '')?.kind === 'annotation') continue;

    let call = latest.get(node);
    if (!call || name === 'node:started') {
      calls.push((call = { path: node, status: 'running', notes: [] }));
      latest.set(node, call);
    }

    if (name === 'node:started') call.inputs = data;
    else if (name === 'run:accepted') Object.assign(call, { status: 'completed', outputs: isObject(data) ? data.trigger : undefined });
    else if (ENDS[name])
      Object.assign(call, { status: ENDS[name], error, durationMs, outputs: name === 'node:executed' ? data : undefined });
    else if (name === 'ai:text' && call.notes.at(-1)?.startsWith(name)) call.notes.push(call.notes.pop()! + show(data));
    else call.notes.push(name === 'node:log' && isObject(data) ? `${show(data.level)}: ${show(data.message)}` : `${name}: ${show(data)}`);
  }

  return calls;
}

/** The calls of each node of the graph that is shown. A path is `node/round/node`, and so on inwards. */
export function callsByNode(calls: Call[], steps: Step[]): Map<string, Call[]> {
  const byNode = new Map<string, Call[]>();
  for (const call of calls) {
    const ids = call.path
      .split('/')
      .filter((_, i) => i % 2 === 0)
      .map(decodeURIComponent);
    if (ids.length === steps.length + 1 && steps.every((step, i) => step.node === ids[i])) {
      const id = ids.at(-1)!;
      if (!byNode.get(id)?.push(call)) byNode.set(id, [call]);
    }
  }

  return byNode;
}

export function show(value: Json | undefined): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}
