import { create } from 'zustand';

type Theme = 'light' | 'dark';

const KEY = 'nodesdk.theme';

export const useTheme = create<Theme>(() =>
  (localStorage.getItem(KEY) ?? (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light')) === 'dark' ? 'dark' : 'light',
);

export function toggleTheme(): void {
  useTheme.setState(theme => (theme === 'dark' ? 'light' : 'dark'), true);
  localStorage.setItem(KEY, useTheme.getState());
}

/** A colour from a file is put into a style only if it is nothing more. */
export function colorOf(text: unknown): string | undefined {
  return typeof text === 'string' && /^#([0-9a-f]{3}){1,2}$/i.test(text) ? text : undefined;
}
