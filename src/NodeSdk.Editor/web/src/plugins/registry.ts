import type { Viewport } from '@xyflow/react';
import { create } from 'zustand';
import type { Graph } from '../document/graph';
import { plainCopy } from '../document/jsonc';

/** Fills an element, and may return a function that cleans up. */
export type Render = (element: HTMLElement, argument?: unknown) => (() => void) | void;

/** The events that a plugin can listen for, with the data of each. */
export interface Events {
  change: Graph;
  selection: string[];
  viewport: Viewport;
}

export interface Listener {
  event: keyof Events;
  handle: (data: unknown) => void;
}

/** What the loaded plugins have added to the editor. */
export interface Registry {
  panels: { title: string; render: Render }[];
  renderers: { type: string; render: Render }[];
  listeners: Listener[];
}

export const usePlugins = create<Registry>(() => ({ panels: [], renderers: [], listeners: [] }));

/** Calls the listeners of an event. Each gets a copy of the data, so that none can change the editor's state. */
export function emit<E extends keyof Events>(event: E, data: Events[E]): void {
  for (const listener of usePlugins.getState().listeners) {
    if (listener.event === event) {
      listener.handle(plainCopy(data));
    }
  }
}
