import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { remove, tryConnect } from '../canvas/commands';
import type { Item } from '../canvas/items';
import { useCanvas } from '../canvas/store';
import { edgesOf, type Graph, type GraphEdge, joinEndpoint } from '../document/graph';
import { isCompatible, NEW_PORT } from '../document/ports';
import { type Endpoint, parseEndpoint, targetSchema } from '../document/wiring';
import { useEditor } from '../editor/store';
import { IconButton } from '../ui/parts';

/** Lists the edges that lead to a port, and the sources from which another can be added. So edges can be edited without a pointer. */
export function IncomingEdges({ to, canAdd = true, onAdded }: { to: Endpoint; canAdd?: boolean; onAdded?: () => void }): ReactNode {
  const graph = useEditor(state => state.graph);
  const edges = edgesOf(graph).filter(edge => leadsTo(edge, to));
  const add = (source: string): void => {
    const isAdded = tryConnect(parseEndpoint(source), to);
    if (isAdded) {
      onAdded?.();
    }
  };

  return (
    <>
      {edges.map((edge, i) => (
        <div key={i} className="chip">
          <span>From {edge.from}</span>
          <IconButton icon={X} label={`Unwire ${edge.from}`} onClick={() => remove([], [edge])} />
        </div>
      ))}
      {canAdd && (
        <select aria-label="Wire from" value="" onChange={event => add(event.target.value)}>
          <option value="">Wire from…</option>
          {possibleSources(graph, to).map(source => (
            <option key={source}>{source}</option>
          ))}
        </select>
      )}
    </>
  );
}

function leadsTo(edge: GraphEdge, to: Endpoint): boolean {
  const { node, port } = parseEndpoint(edge.to);
  return node === to.node && port.toLowerCase() === to.port.toLowerCase();
}

function possibleSources(graph: Graph, to: Endpoint): string[] {
  const items = useCanvas.getState().items.filter(item => item.id !== to.node && item.type !== 'note' && item.type !== 'lane');
  return items.flatMap(item => (to.port ? valueSources(item, graph, to) : orderSources(item)));
}

/** Returns the ports of an item whose values could suit a parameter. */
function valueSources(item: Item, graph: Graph, to: Endpoint): string[] {
  const wanted = targetSchema(graph, to);
  return item.data.sources
    .filter(port => port.name !== NEW_PORT && isCompatible(port.schema, wanted))
    .map(port => joinEndpoint(item.id, port.name));
}

/** Returns what another node can run after: this node itself, and each of its branches. */
function orderSources(item: Item): string[] {
  if (!item.data.node) {
    return [];
  }

  const branches = item.data.sources.filter(port => port.schema['x-branch']);
  return [item.id, ...branches.map(port => joinEndpoint(item.id, port.name))];
}
