import { ApiError, path, send } from './client';
import type { Run, RunEvent } from './types';

export function isFinished(run: Run): boolean {
  return run.status === 'completed' || run.status === 'failed' || run.status === 'cancelled';
}

/** Reads a run's events until it ends, over any break in the connection. EventSource would do, but it cannot send the key. */
export async function follow(runId: string, signal: AbortSignal, deliver: (events: RunEvent[], run?: Run) => void): Promise<void> {
  let lastId = '0';
  while (!signal.aborted) {
    try {
      const response = await send('GET', path`runs/${runId}/events`, undefined, { signal, headers: { 'Last-Event-ID': lastId } });
      const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
      let pending = '';
      for (let chunk = await reader.read(); !chunk.done && !signal.aborted; chunk = await reader.read()) {
        const messages = (pending + chunk.value).split('\n\n');
        pending = messages.pop()!;
        const events: RunEvent[] = [];
        let run: Run | undefined;
        for (const message of messages) {
          const field = (name: string): string | undefined =>
            message
              .split('\n')
              .find(line => line.startsWith(`${name}: `))
              ?.slice(name.length + 2);
          lastId = field('id') ?? lastId;
          if (field('event') === 'run:status') run = JSON.parse(field('data')!) as Run;
          else events.push(JSON.parse(field('data')!) as RunEvent);
        }

        deliver(events, run);
        if (run && isFinished(run)) return;
      }
    } catch (error) {
      if (error instanceof ApiError && error.status >= 400 && error.status < 500) throw error;
    }

    await new Promise(resolve => setTimeout(resolve, 1000));
  }
}
