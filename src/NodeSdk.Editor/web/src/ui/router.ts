import { useSyncExternalStore } from 'react';

/** Returns the segments of the address after `#/`, and renders again when they change. */
export function useRoute(): string[] {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  try {
    return hash.startsWith('#/') ? hash.slice(2).split('/').map(decodeURIComponent) : [];
  } catch {
    return [];
  }
}

export function navigate(route: string): void {
  location.hash = `#/${route}`;
}

function subscribe(changed: () => void): () => void {
  addEventListener('hashchange', changed);
  return () => removeEventListener('hashchange', changed);
}
