import {
  edgesOf,
  type Graph,
  type GraphEdge,
  type GraphNode,
  INPUTS,
  inputsOf,
  joinEndpoint,
  type Lane,
  listOf,
  nodesOf,
  OUTPUTS,
  outputsOf,
  type Point,
  typeOf,
} from '../document/graph';
import { ERROR_PORT, findPort, NEW_PORT, outputPortsOf, parametersOf, type Port } from '../document/ports';
import { referencesOf } from '../document/templates';
import { type Endpoint, parseEndpoint } from '../document/wiring';
import { type CanvasEdge, handleOf, type Item, laneId, NOTE_SIZE } from './items';

/** An item before layout. It has a position only if the file gives one. */
export type DrawnItem = Omit<Item, 'position'> & { position?: Point };

export interface Drawing {
  items: DrawnItem[];
  edges: CanvasEdge[];
}

/** Turns a graph into the canvas's items and edges. `givenInputs` are the inputs that a nested graph gets from its node. */
export function drawGraph(graph: Graph, givenInputs: string[]): Drawing {
  const inputs = drawInputs(graph, givenInputs);
  const outputs = drawOutputs(graph);
  const items = [...listOf(graph['x-lanes']).map(drawLane), inputs, ...nodesOf(graph).map(drawNode), outputs];
  const edges = drawEdges(graph, items);

  // Drawing the edges may have added ports, and the port that creates a new one must come last.
  inputs.data.sources.push(untypedPort(NEW_PORT));
  outputs.data.targets.push(untypedPort(NEW_PORT));
  for (const { data } of items) {
    if (data.type?.parameterSchema['x-extra-parameters']) {
      data.targets.push(untypedPort(NEW_PORT));
    }
  }

  return { items, edges };
}

function drawLane(lane: Lane, index: number): DrawnItem {
  return {
    id: laneId(index),
    type: 'lane',
    position: pointOf(lane) ?? { x: 0, y: 0 },
    width: Number(lane.width) || 600,
    height: Number(lane.height) || 200,
    zIndex: -1,
    dragHandle: '.lane-head',
    data: { lane, targets: [], sources: [], connected: [] },
  };
}

function drawInputs(graph: Graph, givenInputs: string[]): DrawnItem {
  const declared = inputsOf(graph).map(([name, schema]) => ({ name, schema }));
  const undeclared = givenInputs.filter(name => !findPort(declared, name)).map(untypedPort);
  return {
    id: INPUTS,
    type: 'ends',
    position: pointOf(graph['x-editor']?.inputs),
    data: { targets: [], sources: [...undeclared, ...declared], connected: [] },
  };
}

function drawOutputs(graph: Graph): DrawnItem {
  return {
    id: OUTPUTS,
    type: 'ends',
    position: pointOf(graph['x-editor']?.outputs),
    data: { targets: outputsOf(graph).map(([name]) => untypedPort(name)), sources: [], connected: [] },
  };
}

function drawNode(node: GraphNode): DrawnItem {
  const type = typeOf(node);
  const view = node['x-view'];
  const isNote = type?.kind === 'annotation';
  const canFail = !isNote && type?.kind !== 'start';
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
      sources: canFail ? [...outputPortsOf(node), ERROR_PORT] : outputPortsOf(node),
      connected: [],
    },
  };
}

/** Draws the graph's edges and outputs, and a line for each reference and attachment. It records the connected ports on the items. */
function drawEdges(graph: Graph, items: DrawnItem[]): CanvasEdge[] {
  const itemsById = new Map(items.map(item => [item.id, item.data]));
  const drawn = new Map<string, CanvasEdge>();

  const draw = (from: Endpoint, to: Endpoint, className: string, edge?: GraphEdge): void => {
    const source = itemsById.get(from.node);
    const target = itemsById.get(to.node);
    if (!source || !target) {
      return;
    }

    const id = JSON.stringify([from, to, className]);
    const output = ensurePort(source.sources, from.port);
    const parameter = ensurePort(target.targets, to.port);
    target.connected.push(parameter);
    drawn.set(id, {
      id,
      type: 'line',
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

  const outputEdges = outputsOf(graph).map(([name, from]) => ({ from, to: joinEndpoint(OUTPUTS, name) }));
  for (const edge of [...edgesOf(graph), ...outputEdges]) {
    const from = parseEndpoint(edge.from);
    const to = edge.to.startsWith(OUTPUTS) ? { node: OUTPUTS, port: edge.to.slice(OUTPUTS.length + 1) } : parseEndpoint(edge.to);
    draw(from, to, classOfEdge(from, to), edge);
  }

  for (const node of nodesOf(graph)) {
    const bareNode = { node: node.id, port: '' };
    for (const source of referencesOf(node)) {
      draw({ node: source, port: '' }, bareNode, 'reference');
    }

    const attachedTo = node['x-view']?.attachedTo;
    if (attachedTo) {
      draw(bareNode, { node: attachedTo, port: '' }, 'attachment');
    }
  }

  return [...drawn.values()];
}

function classOfEdge(from: Endpoint, to: Endpoint): string {
  if (from.port === ERROR_PORT.name) {
    return 'on-error';
  }

  return to.port ? 'value' : 'order';
}

/** Returns a port's name as its type spells it. A port that the type lacks is added, so that its edge is still drawn. */
function ensurePort(ports: Port[], name: string): string {
  if (name && !findPort(ports, name)) {
    ports.push(untypedPort(name));
  }

  const port = ports.find(known => known.name === name) ?? findPort(ports, name);
  return port?.name ?? '';
}

function untypedPort(name: string): Port {
  return { name, schema: {} };
}

/** Returns the point, unless the file holds something else in its place. */
function pointOf(point: Point | undefined): Point | undefined {
  return typeof point?.x === 'number' && typeof point.y === 'number' ? { x: point.x, y: point.y } : undefined;
}
