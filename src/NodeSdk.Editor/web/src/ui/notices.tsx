import type { ReactNode } from 'react';
import { create } from 'zustand';

const SHOWN_FOR = 7000;

const useNotice = create<{ text?: string }>(() => ({}));

let hiding: ReturnType<typeof setTimeout> | undefined;

export function notify(text: string): void {
  useNotice.setState({ text });
  clearTimeout(hiding);
  hiding = setTimeout(() => useNotice.setState({ text: undefined }), SHOWN_FOR);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function report(error: unknown): void {
  notify(messageOf(error));
}

/** Makes an event handler of work that may fail. */
export function attempt(work: () => Promise<unknown>): () => void {
  return () => void work().catch(report);
}

export function Notices(): ReactNode {
  const { text } = useNotice();
  return (
    <div className="notices" role="alert">
      {text && <p onClick={() => useNotice.setState({ text: undefined })}>{text}</p>}
    </div>
  );
}
