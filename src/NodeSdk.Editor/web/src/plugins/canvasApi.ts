import type { Viewport } from '@xyflow/react';
import type { JsonObject } from '../api/types';
import { FIT_VIEW, placeNode, remove, tryConnect } from '../canvas/commands';
import { type CanvasState, select, selectedIds, useCanvas } from '../canvas/store';
import { findType } from '../document/catalog';
import { findNode, type Graph, INPUTS, type Point } from '../document/graph';
import { plainCopy } from '../document/jsonc';
import { parseEndpoint } from '../document/wiring';
import { useEditor } from '../editor/store';

/** What a plugin may do on the canvas. Each change is checked as a user's is, and is one step of undo. */
export const canvasApi = Object.freeze({
  getGraph: (): Graph => plainCopy(useEditor.getState().graph),
  addNode,
  removeNode: (id: string): void => remove([id]),
  addEdge,
  removeEdge: (from: string, to: string): void => remove([], [{ from, to }]),
  select,
  getSelection: (): string[] => selectedIds(),
  panTo: (x: number, y: number): void => void flow()?.setCenter(x, y, { zoom: flow()?.getZoom() }),
  zoomTo: (zoom: number): void => void flow()?.zoomTo(zoom),
  fit: (): void => void flow()?.fitView(FIT_VIEW),
  getViewport: (): Viewport | undefined => flow()?.getViewport(),
  setViewport: (viewport: Viewport): void => void flow()?.setViewport(viewport),
});

function addNode(typeId: string, options: { position?: Point; config?: JsonObject } = {}): string | undefined {
  const type = findType(typeId);
  if (!type) {
    throw new Error(`There is no node type '${typeId}'.`);
  }

  return placeNode(type, options.position, undefined, options.config);
}

function addEdge(from: string, to: string): boolean {
  const source = parseEndpoint(from);
  const target = parseEndpoint(to);
  const { graph } = useEditor.getState();
  const hasSource = source.node === INPUTS || findNode(graph, source.node);
  if (!hasSource || !findNode(graph, target.node)) {
    throw new Error(`'${from}' or '${to}' names no node.`);
  }

  return tryConnect(source, target);
}

function flow(): CanvasState['flow'] {
  return useCanvas.getState().flow;
}
