import type { Viewport } from '@xyflow/react';
import { create } from 'zustand';
import type { Graph } from '../document/graph';
import { plainCopy } from '../document/jsonc';

/** Fills an element, and may give a function that cleans up. */
export type Render = (element: HTMLElement, argument?: unknown) => (() => void) | void;

export interface Events {
  change: Graph;
  selection: string[];
  viewport: Viewport;
}

export interface Listener {
  event: keyof Events;
  handle: (data: unknown) => void;
}

/** What the loaded plugins have added. */
export const usePlugins = create<{
  panels: { title: string; render: Render }[];
  renderers: { type: string; render: Render }[];
  listeners: Listener[];
}>(() => ({ panels: [], renderers: [], listeners: [] }));

export function emit<E extends keyof Events>(event: E, data: Events[E]): void {
  usePlugins
    .getState()
    .listeners.filter(listener => listener.event === event)
    .forEach(listener => listener.handle(plainCopy(data)));
}
