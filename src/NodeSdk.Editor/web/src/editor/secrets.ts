import { descend, findNode, type Graph, readGraph } from '../document/graph';
import { maskedParameters } from '../document/secrets';
import { notify } from '../ui/notices';
import { useEditor } from './store';

export function askForSecrets(places: string[]): void {
  if (places.length > 0)
    notify(`A saved secret cannot be moved. Type it again in ${places.map(place => `'${place}'`).join(', ')}, or undo.`);
}

/** For nodes that have just got their ids. The server refuses their masks, unless it holds secrets under those ids, and then they are emptied. */
export function guardSecrets(graph: Graph, ids: string[]): void {
  const { saved, steps } = useEditor.getState();
  const before = descend(readGraph(saved?.text || '{}'), steps) ?? {};
  askForSecrets(ids.flatMap(id => maskedParameters(findNode(graph, id)!, !!findNode(before, id)).map(name => `${id}.${name}`)));
}
