import { ApiError, path, send } from './client';
import type { Run, RunEvent } from './types';

const RECONNECT_DELAY_MS = 1000;

export function isFinished(run: Run): boolean {
  return run.status === 'completed' || run.status === 'failed' || run.status === 'cancelled';
}

/** Reads a run's events until it ends, and reconnects if the connection breaks. EventSource would do this, but it cannot send the key. */
export async function followRun(runId: string, signal: AbortSignal, deliver: (events: RunEvent[], run?: Run) => void): Promise<void> {
  let lastId = '0';
  while (!signal.aborted) {
    try {
      const response = await send('GET', path`runs/${runId}/events`, undefined, { signal, headers: { 'Last-Event-ID': lastId } });
      for await (const messages of readMessages(response, signal)) {
        const events: RunEvent[] = [];
        let run: Run | undefined;
        for (const message of messages) {
          lastId = readField(message, 'id') ?? lastId;
          const data: unknown = JSON.parse(readField(message, 'data')!);
          if (readField(message, 'event') === 'run:status') {
            run = data as Run;
          } else {
            events.push(data as RunEvent);
          }
        }

        deliver(events, run);
        if (run && isFinished(run)) {
          return;
        }
      }
    } catch (error) {
      const isRefused = error instanceof ApiError && error.status >= 400 && error.status < 500;
      if (isRefused) {
        throw error;
      }
    }

    await new Promise(resolve => setTimeout(resolve, RECONNECT_DELAY_MS));
  }
}

/** Splits a stream of server-sent events into messages. Those that arrive together are yielded together, so that they cause one render. */
async function* readMessages(response: Response, signal: AbortSignal): AsyncGenerator<string[]> {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let incomplete = '';
  while (true) {
    const chunk = await reader.read();
    if (chunk.done || signal.aborted) {
      return;
    }

    const messages = (incomplete + chunk.value).split('\n\n');
    incomplete = messages.pop()!;
    yield messages;
  }
}

function readField(message: string, name: string): string | undefined {
  const prefix = `${name}: `;
  const line = message.split('\n').find(candidate => candidate.startsWith(prefix));
  return line?.slice(prefix.length);
}
