import type { Edge, Node } from '@xyflow/react';
import type { NodeType } from '../api/types';
import type { GraphEdge, GraphNode, Lane } from '../document/graph';
import type { Port } from '../document/ports';
import type { Endpoint } from '../document/wiring';

export type ItemData = {
  node?: GraphNode;
  type?: NodeType;
  lane?: Lane;
  /** The ports on its left side. */
  targets: Port[];
  /** The ports on its right side. */
  sources: Port[];
  /** The names of the parameters that an edge reaches. */
  connected: string[];
};

/** A box on the canvas: a node, a note, a swimlane, or the graph's inputs or outputs (its "ends"). */
export type Item = Node<ItemData, 'card' | 'note' | 'lane' | 'ends'>;

/** A line on the canvas. One that stands for no edge of the graph shows a template's reference or a note's attachment. */
export type CanvasEdge = Edge<{ edge?: GraphEdge }, 'line'>;

export const NOTE_SIZE = { width: 200, height: 110 };

/** Returns the id of a swimlane's item. It has a dot, which no node's id has. */
export function laneId(index: number): string {
  return `.lane.${index}`;
}

/** Returns the id of React Flow's handle for a port. The prefix gives the bare node, whose port is empty, an id too. */
export function handleOf(port: string): string {
  return `:${encodeURIComponent(port)}`;
}

/** Returns the node and the port that one of React Flow's handles stands for. */
export function endpointOf(node: string, handle: string | null | undefined): Endpoint {
  return { node, port: decodeURIComponent(handle?.slice(1) ?? '') };
}
