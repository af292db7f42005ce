import type { Edge, Node } from '@xyflow/react';
import type { NodeType } from '../api/types';
import {
  edgesOf,
  type Graph,
  type GraphEdge,
  type GraphNode,
  INPUTS,
  inputsOf,
  joinEnd,
  type Lane,
  listOf,
  nodesOf,
  OUTPUTS,
  outputsOf,
  type Point,
  typeOf,
} from '../document/graph';
import { ERROR, findPort, NEW_PORT, parametersOf, type Port, resultsOf } from '../document/ports';
import { referencesOf } from '../document/templates';
import { type End, toEnd } from '../document/wiring';

export type ItemData = {
  node?: GraphNode;
  type?: NodeType;
  lane?: Lane;
  /** The ports on its left and its right. */
  targets: Port[];
  sources: Port[];
  /** The parameters that an edge reaches. */
  wired: string[];
};

/** What the canvas draws: a node, a note, a swimlane, or the graph's inputs or outputs. */
export type Item = Node<ItemData, 'card' | 'note' | 'lane' | 'ends'>;

/** A wire with no edge shows a template's reference or a note's attachment. */
export type Wire = Edge<{ edge?: GraphEdge }, 'wire'>;

export const NOTE_SIZE = { width: 200, height: 110 };

const NEW = { name: NEW_PORT, schema: {} };

export function laneId(index: number): string {
  return `.lane.${index}`;
}

export function handleOf(port: string): string {
  return `:${encodeURIComponent(port)}`;
}

export function endOf(node: string, handle: string | null | undefined): End {
  return { node, port: decodeURIComponent(handle?.slice(1) ?? '') };
}

/** An item with no place in the file has none here, and is given one later. */
export function drawGraph(graph: Graph, given: string[]): { items: (Omit<Item, 'position'> & { position?: Point })[]; wires: Wire[] } {
  const inputs = inputsOf(graph).map(([name, schema]) => ({ name, schema }));
  const items: ReturnType<typeof drawGraph>['items'] = [
    ...listOf(graph['x-lanes']).map((lane, i) => ({
      id: laneId(i),
      type: 'lane' as const,
      position: pointOf(lane) ?? { x: 0, y: 0 },
      width: Number(lane.width) || 600,
      height: Number(lane.height) || 200,
      zIndex: -1,
      dragHandle: '.lane-head',
      data: { lane, targets: [], sources: [], wired: [] },
    })),
    {
      id: INPUTS,
      type: 'ends',
      position: pointOf(graph['x-editor']?.inputs),
      data: {
        targets: [],
        sources: [...given.filter(name => !findPort(inputs, name)).map(name => ({ name, schema: {} })), ...inputs],
        wired: [],
      },
    },
    ...nodesOf(graph).map(drawNode),
    {
      id: OUTPUTS,
      type: 'ends',
      position: pointOf(graph['x-editor']?.outputs),
      data: { targets: outputsOf(graph).map(([name]) => ({ name, schema: {} })), sources: [], wired: [] },
    },
  ];

  const byId = new Map(items.map(item => [item.id, item.data]));
  const wires = new Map<string, Wire>();
  const addWire = (from: End, to: End, className: string, edge?: GraphEdge): void => {
    const [source, target, id] = [byId.get(from.node), byId.get(to.node), JSON.stringify([from, to, className])];
    if (!source || !target) return;

    const [output, parameter] = [portAt(source.sources, from.port), portAt(target.targets, to.port)];
    target.wired.push(parameter);
    wires.set(id, {
      id,
      type: 'wire',
      source: from.node,
      sourceHandle: handleOf(output),
      target: to.node,
      targetHandle: handleOf(parameter),
      className,
      selectable: !!edge,
      focusable: !!edge,
      data: { edge },
    });
  };

  for (const edge of [...edgesOf(graph), ...outputsOf(graph).map(([name, from]) => ({ from, to: joinEnd(OUTPUTS, name) }))]) {
    const to = edge.to.startsWith(OUTPUTS) ? { node: OUTPUTS, port: edge.to.slice(OUTPUTS.length + 1) } : toEnd(edge.to);
    addWire(toEnd(edge.from), to, toEnd(edge.from).port === ERROR.name ? 'on-error' : to.port ? 'value' : 'order', edge);
  }

  for (const node of nodesOf(graph)) {
    referencesOf(node).forEach(source => addWire({ node: source, port: '' }, { node: node.id, port: '' }, 'reference'));
    if (node['x-view']?.attachedTo) addWire({ node: node.id, port: '' }, { node: node['x-view'].attachedTo, port: '' }, 'attachment');
  }

  byId.get(INPUTS)!.sources.push(NEW);
  byId.get(OUTPUTS)!.targets.push(NEW);
  items.filter(item => item.data.type?.parameterSchema['x-extra-parameters']).forEach(item => item.data.targets.push(NEW));
  return { items, wires: [...wires.values()] };
}

function drawNode(node: GraphNode): ReturnType<typeof drawGraph>['items'][number] {
  const [type, view] = [typeOf(node), node['x-view']];
  const isNote = type?.kind === 'annotation';
  return {
    id: node.id,
    type: isNote ? 'note' : 'card',
    position: pointOf(node.position),
    width: Number(view?.width) || (isNote ? NOTE_SIZE.width : undefined),
    height: isNote ? Number(view?.height) || NOTE_SIZE.height : undefined,
    ariaLabel: node.id,
    data: {
      node,
      type,
      targets: parametersOf(type),
      sources: isNote || type?.kind === 'start' ? resultsOf(node) : [...resultsOf(node), ERROR],
      wired: [],
    },
  };
}

/** The port's own spelling. One that the type lacks is added, so that its wire is drawn. */
function portAt(ports: Port[], name: string): string {
  if (name && !findPort(ports, name)) ports.push({ name, schema: {} });
  return (ports.find(port => port.name === name) ?? findPort(ports, name))?.name ?? '';
}

function pointOf(point: Point | undefined): Point | undefined {
  return typeof point?.x === 'number' && typeof point.y === 'number' ? { x: point.x, y: point.y } : undefined;
}
