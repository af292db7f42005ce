import { findNode, type Graph, nestedGraphAt, readGraph } from '../document/graph';
import { maskedParameters } from '../document/secrets';
import { notify } from '../ui/notices';
import { useEditor } from './store';

/** Tells the user to type the secrets at these places again. */
export function askForSecrets(places: string[]): void {
  if (places.length === 0) {
    return;
  }

  const list = places.map(place => `'${place}'`).join(', ');
  notify(`A saved secret cannot be moved. Type it again in ${list}, or undo.`);
}

/**
 * Asks for the masked secrets of nodes that have just been pasted or renamed. The server refuses such a mask, unless the saved workflow has
 * a node with the same id. There the mask would stand for that node's secret, so it is emptied.
 */
export function guardSecrets(graph: Graph, ids: string[]): void {
  const { saved, steps } = useEditor.getState();
  const savedGraph = nestedGraphAt(readGraph(saved?.text || '{}'), steps) ?? {};
  const places: string[] = [];
  for (const id of ids) {
    const isSavedId = findNode(savedGraph, id) !== undefined;
    const parameters = maskedParameters(findNode(graph, id)!, isSavedId);
    places.push(...parameters.map(name => `${id}.${name}`));
  }

  askForSecrets(places);
}
