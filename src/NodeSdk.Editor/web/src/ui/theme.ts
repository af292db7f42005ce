import { create } from 'zustand';

type Theme = 'light' | 'dark';

const STORAGE_KEY = 'nodesdk.theme';

export const useTheme = create<Theme>(initialTheme);

export function toggleTheme(): void {
  useTheme.setState(theme => (theme === 'dark' ? 'light' : 'dark'), true);
  localStorage.setItem(STORAGE_KEY, useTheme.getState());
}

/** Returns the text only if it is a hex colour, so that a graph file cannot put anything else into a style. */
export function colorOf(text: unknown): string | undefined {
  return typeof text === 'string' && /^#([0-9a-f]{3}){1,2}$/i.test(text) ? text : undefined;
}

function initialTheme(): Theme {
  const stored = localStorage.getItem(STORAGE_KEY);
  const isDark = stored === null ? matchMedia('(prefers-color-scheme: dark)').matches : stored === 'dark';
  return isDark ? 'dark' : 'light';
}
