import { notify } from '../ui/notices';

/** Work that is not saved yet, kept in the browser. */
export interface Draft {
  text: string;
  basedOn?: number;
  secretsFrom?: number;
}

const PREFIX = `nodesdk.draft.1.${location.pathname}.`;

export function findDraft(id: string): Draft | undefined {
  return (JSON.parse(localStorage.getItem(PREFIX + id) ?? 'null') as Draft | null) ?? undefined;
}

export function draftIds(): string[] {
  return Object.keys(localStorage)
    .filter(key => key.startsWith(PREFIX))
    .map(key => key.slice(PREFIX.length));
}

export function keepDraft(id: string, draft: Draft | undefined): void {
  try {
    if (draft) localStorage.setItem(PREFIX + id, JSON.stringify(draft));
    else localStorage.removeItem(PREFIX + id);
  } catch {
    notify('The browser has no room to keep your changes. Save them before you leave.');
  }
}
