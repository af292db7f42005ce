import type { Viewport } from '@xyflow/react';
import type { JsonObject } from '../api/types';
import { FIT, placeNode, remove, wire } from '../canvas/commands';
import { select, selectedIds, useCanvas } from '../canvas/store';
import { findType } from '../document/catalog';
import { findNode, type Graph, INPUTS, type Point } from '../document/graph';
import { plainCopy } from '../document/jsonc';
import { toEnd } from '../document/wiring';
import { useEditor } from '../editor/store';

/** What a plugin may do on the canvas. Each change is checked as a user's is, and is one step of undo. */
export const canvasApi = Object.freeze({
  getGraph: (): Graph => plainCopy(useEditor.getState().graph),
  addNode: (type: string, options: { position?: Point; config?: JsonObject } = {}): string | undefined =>
    placeNode(findType(type) ?? fail(`There is no node type '${type}'.`), options.position, undefined, options.config),
  removeNode: (id: string): void => remove([id]),
  addEdge: (from: string, to: string): boolean => {
    const [start, end, { graph }] = [toEnd(from), toEnd(to), useEditor.getState()];
    return (start.node === INPUTS || findNode(graph, start.node)) && findNode(graph, end.node)
      ? wire(start, end)
      : fail(`'${from}' or '${to}' names no node.`);
  },
  removeEdge: (from: string, to: string): void => remove([], [{ from, to }]),
  select,
  getSelection: (): string[] => selectedIds(),
  panTo: (x: number, y: number): void => void flow()?.setCenter(x, y, { zoom: flow()?.getZoom() }),
  zoomTo: (zoom: number): void => void flow()?.zoomTo(zoom),
  fit: (): void => void flow()?.fitView(FIT),
  getViewport: (): Viewport | undefined => flow()?.getViewport(),
  setViewport: (viewport: Viewport): void => void flow()?.setViewport(viewport),
});

function flow(): ReturnType<typeof useCanvas.getState>['flow'] {
  return useCanvas.getState().flow;
}

function fail(message: string): never {
  throw new Error(message);
}
