import { notify } from '../ui/notices';

/** Work that is not saved yet, kept in the browser. */
export interface Draft {
  text: string;
  /** The revision that the text was made from. */
  basedOn?: number;
  /** The revision whose secrets the masks in the text stand for. */
  secretsFrom?: number;
}

const PREFIX = `nodesdk.draft.1.${location.pathname}.`;

export function findDraft(id: string): Draft | undefined {
  const stored = localStorage.getItem(PREFIX + id);
  return stored === null ? undefined : (JSON.parse(stored) as Draft);
}

export function draftIds(): string[] {
  return Object.keys(localStorage)
    .filter(key => key.startsWith(PREFIX))
    .map(key => key.slice(PREFIX.length));
}

/** Stores a workflow's draft or, given none, removes it. */
export function storeDraft(id: string, draft: Draft | undefined): void {
  try {
    if (draft) {
      localStorage.setItem(PREFIX + id, JSON.stringify(draft));
    } else {
      localStorage.removeItem(PREFIX + id);
    }
  } catch {
    notify('The browser has no room to keep your changes. Save them before you leave.');
  }
}
