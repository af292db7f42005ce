import type { JsonObject, ModelInfo, NodeType, Schema } from '../api/types';
import { findType } from './catalog';
import { isObject, parse, respell, rewrite } from './jsonc';

export type Point = { x: number; y: number };

/** How a node is drawn. Only a note has a height, and a node that it is attached to. */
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

/** The editor's raw data: where the inputs and the outputs are drawn. */
export type EditorData = { inputs?: Point; outputs?: Point };

/** A graph file, or a graph nested in one. A draft may not match this type, so its parts are read through the functions below. */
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

/** The ids under which the graph's inputs and its outputs are treated as nodes. No real node can have either. */
export const INPUTS = 'inputs';
export const OUTPUTS = '.outputs';

const GRAPH_KEYS = ['id', 'inputs', 'nodes', 'edges', 'outputs', 'meta', 'x-host', 'x-model', 'x-lanes', 'x-editor'];
const NODE_KEYS = ['id', 'type', 'version', 'label', 'position', 'config', 'join', 'timeoutMs', 'retry', 'x-view', 'x-trigger'];

export function readGraph(text: string): Graph {
  return normalize(parse(text) as JsonObject);
}

/** Lets `change` alter the graph that a text holds, and returns the new text. What it leaves alone keeps its formatting. */
export function editGraph(text: string, change: (root: Graph) => void): string {
  return rewrite(text, root => change(normalize(root)));
}

/** Returns the text of a graph with another id. A graph that states no id is left as it is. */
export function withGraphId(text: string, id: string): string {
  return editGraph(text, root => {
    if (root.id) {
      root.id = id;
    }
  });
}

/** Returns the nested graph that the steps lead to, if it exists. */
export function nestedGraphAt(root: Graph, steps: Step[]): Graph | undefined {
  let graph = root;
  for (const step of steps) {
    const body = findNode(graph, step.node)?.config?.[step.parameter];
    if (!isObject(body)) {
      return undefined;
    }

    graph = body;
  }

  return graph;
}

// A draft may be malformed. These functions return only what can be drawn. The rest stays in the file, and the server reports it.

export function nodesOf(graph: Graph): GraphNode[] {
  const nodes = new Map<string, GraphNode>();
  for (const node of listOf(graph.nodes)) {
    const hasValidId = typeof node.id === 'string' && !node.id.includes('.') && node.id !== INPUTS;
    if (hasValidId && typeof node.type === 'string' && !nodes.has(node.id)) {
      nodes.set(node.id, node);
    }
  }

  return [...nodes.values()];
}

export function edgesOf(graph: Graph): GraphEdge[] {
  return listOf(graph.edges).filter(edge => typeof edge.from === 'string' && typeof edge.to === 'string');
}

export function outputsOf(graph: Graph): [name: string, from: string][] {
  return Object.entries(graph.outputs ?? {}).filter(([, from]) => typeof from === 'string');
}

export function inputsOf(graph: Graph): [name: string, schema: Schema][] {
  const inputs = isObject(graph.inputs) ? graph.inputs : {};
  return Object.entries(inputs).map(([name, schema]) => [name, isObject(schema) ? (schema as Schema) : {}]);
}

/** Returns the objects in what should be a list of objects. */
export function listOf<T>(list: T[] | undefined): T[] {
  return Array.isArray(list) ? list.filter(isObject) : [];
}

/** Returns the value if it is text, and otherwise nothing. */
export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function findNode(graph: Graph, id: string): GraphNode | undefined {
  return listOf(graph.nodes).find(node => node.id === id);
}

export function typeOf(node: GraphNode): NodeType | undefined {
  return findType(node.type, node.version);
}

/** Splits an end of an edge, such as `a.text`, into its node and its port. The port is empty for the bare node. */
export function splitEndpoint(end: string): [node: string, port: string] {
  const dot = end.indexOf('.');
  return dot < 0 ? [end, ''] : [end.slice(0, dot), end.slice(dot + 1)];
}

export function joinEndpoint(node: string, port: string): string {
  return port ? `${node}.${port}` : node;
}

/** Returns the wanted name or, if it is taken in any letter case, the first of `name-2`, `name-3` and so on that is not. */
export function unusedName(wanted: string, taken: Iterable<string>): string {
  const takenNames = new Set([...taken].map(name => name.toLowerCase()));
  const stem = wanted.replace(/-\d+$/, '');
  let name = wanted;
  let suffix = 1;
  while (takenNames.has(name.toLowerCase())) {
    suffix++;
    name = `${stem}-${suffix}`;
  }

  return name;
}

/** Gives the format's keys and the names of parameters their usual spelling, since a file may have them in any letter case. */
function normalize(json: JsonObject): Graph {
  respell(json, GRAPH_KEYS);
  const graph: Graph = json;
  for (const edge of listOf(graph.edges)) {
    respell(edge, ['from', 'to']);
  }

  for (const node of listOf(graph.nodes)) {
    respell(node, NODE_KEYS);
  }

  for (const node of nodesOf(graph)) {
    normalizeConfig(node);
  }

  return graph;
}

function normalizeConfig(node: GraphNode): void {
  const parameters = typeOf(node)?.parameterSchema.properties ?? {};
  if (!isObject(node.config)) {
    return;
  }

  respell(node.config, Object.keys(parameters));
  for (const [name, value] of Object.entries(node.config)) {
    if (parameters[name]?.['x-subgraph'] && isObject(value)) {
      normalize(value);
    }
  }
}
