import type { Json, JsonObject, ModelInfo, NodeType, Schema } from '../api/types';
import { findType } from './catalog';
import { isObject, parse, respell, rewrite } from './jsonc';

export type Point = { x: number; y: number };

/** How a node is drawn. Its size, and the node that it is attached to, are for notes. */
export type View = { color?: string; shape?: string; width?: number; height?: number; attachedTo?: string };

export type GraphNode = {
  id: string;
  type: string;
  version?: number;
  label?: string;
  position?: Point;
  config?: JsonObject;
  join?: string;
  timeoutMs?: number;
  retry?: JsonObject;
  'x-view'?: View;
  'x-trigger'?: JsonObject;
};

export type GraphEdge = { from: string; to: string };

export type Lane = { label?: string; color?: string; x: number; y: number; width: number; height: number };

/** The editor's raw data. */
export type EditorData = { inputs?: Point; outputs?: Point };

export interface Graph {
  id?: string;
  inputs?: Record<string, Schema>;
  nodes?: GraphNode[];
  edges?: GraphEdge[];
  outputs?: Record<string, string>;
  meta?: JsonObject;
  'x-host'?: JsonObject;
  'x-model'?: ModelInfo;
  'x-lanes'?: Lane[];
  'x-editor'?: EditorData;
}

/** A step into the graph that a node's parameter holds. */
export interface Step {
  node: string;
  parameter: string;
}

/** A stand-in for the graph's inputs, and one for its outputs. No node can have either id. */
export const INPUTS = 'inputs';
export const OUTPUTS = '.outputs';

const GRAPH_KEYS = ['id', 'inputs', 'nodes', 'edges', 'outputs', 'meta', 'x-host', 'x-model', 'x-lanes', 'x-editor'];
const NODE_KEYS = ['id', 'type', 'version', 'label', 'position', 'config', 'join', 'timeoutMs', 'retry', 'x-view', 'x-trigger'];

export function readGraph(text: string): Graph {
  return normalize(parse(text) as JsonObject);
}

export function editGraph(text: string, change: (root: Graph) => void): string {
  return rewrite(text, root => change(normalize(root)));
}

export function descend(root: Graph, steps: Step[]): Graph | undefined {
  return steps.reduce<Graph | undefined>((graph, step) => {
    const body = graph && findNode(graph, step.node)?.config?.[step.parameter];
    return isObject(body) ? body : undefined;
  }, root);
}

// A draft may be malformed. These give only what can be drawn, and the rest stays in the file for the server to point at.

export function nodesOf(graph: Graph): GraphNode[] {
  const seen = new Set([INPUTS]);
  return listOf(graph.nodes).filter(
    node =>
      typeof node.id === 'string' && typeof node.type === 'string' && !node.id.includes('.') && !seen.has(node.id) && seen.add(node.id),
  );
}

export function edgesOf(graph: Graph): GraphEdge[] {
  return listOf(graph.edges).filter(edge => typeof edge.from === 'string' && typeof edge.to === 'string');
}

export function outputsOf(graph: Graph): [name: string, from: string][] {
  return Object.entries(graph.outputs ?? {}).filter(([, from]) => typeof from === 'string');
}

export function inputsOf(graph: Graph): [name: string, schema: Schema][] {
  return Object.entries(isObject(graph.inputs) ? graph.inputs : {}).map(([name, schema]) => [
    name,
    isObject(schema) ? (schema as Schema) : {},
  ]);
}

export function listOf<T>(list: T[] | undefined): T[] {
  return Array.isArray(list) ? list.filter(isObject) : [];
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function findNode(graph: Graph, id: string): GraphNode | undefined {
  return listOf(graph.nodes).find(node => node.id === id);
}

export function typeOf(node: GraphNode): NodeType | undefined {
  return findType(node.type, node.version);
}

/** The port is empty for the bare node. */
export function splitEnd(end: string): [node: string, port: string] {
  const dot = end.indexOf('.');
  return dot < 0 ? [end, ''] : [end.slice(0, dot), end.slice(dot + 1)];
}

export function joinEnd(node: string, port: string): string {
  return port ? `${node}.${port}` : node;
}

export function unusedName(wanted: string, taken: Iterable<string>): string {
  const [names, stem] = [new Set([...taken].map(name => name.toLowerCase())), wanted.replace(/-\d+$/, '')];
  let name = wanted;
  for (let number = 2; names.has(name.toLowerCase()); number++) name = `${stem}-${number}`;
  return name;
}

/** The format's keys, and the names of parameters, match in any letter case. */
function normalize(json: JsonObject): Graph {
  respell(json, GRAPH_KEYS);
  const graph: Graph = json;
  listOf(graph.edges).forEach(edge => respell(edge, ['from', 'to']));
  listOf(graph.nodes).forEach(node => respell(node, NODE_KEYS));
  for (const node of nodesOf(graph)) {
    const parameters = typeOf(node)?.parameterSchema.properties ?? {};
    if (isObject(node.config)) {
      respell(node.config, Object.keys(parameters));
      Object.entries(node.config)
        .filter(([name]) => parameters[name]?.['x-subgraph'])
        .map(([, body]): Json | undefined => body)
        .filter(isObject)
        .forEach(normalize);
    }
  }

  return graph;
}
