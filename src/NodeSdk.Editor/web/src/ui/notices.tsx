import type { ReactNode } from 'react';
import { create } from 'zustand';

const DURATION_MS = 7000;

const useNotice = create<{ text?: string }>(() => ({}));

let hideTimer: ReturnType<typeof setTimeout> | undefined;

/** Shows a message for a few seconds, in place of any earlier one. */
export function notify(text: string): void {
  useNotice.setState({ text });
  clearTimeout(hideTimer);
  hideTimer = setTimeout(() => useNotice.setState({ text: undefined }), DURATION_MS);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function notifyError(error: unknown): void {
  notify(messageOf(error));
}

/** Wraps asynchronous work in an event handler that shows any failure as a notice. */
export function reportingErrors(work: () => Promise<unknown>): () => void {
  return () => void work().catch(notifyError);
}

export function Notices(): ReactNode {
  const { text } = useNotice();
  return (
    <div className="notices" role="alert">
      {text && <p onClick={() => useNotice.setState({ text: undefined })}>{text}</p>}
    </div>
  );
}
