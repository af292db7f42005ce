import { create } from 'zustand';
import { get } from '../api/client';
import type { NodeType, Owner } from '../api/types';

/** The node types and the model owners that the server has. */
export const useCatalog = create<{ types: NodeType[]; owners: Owner[] }>(() => ({ types: [], owners: [] }));

/** The versions of each type, newest first, under its id and under each of its aliases. */
let versionsByName = new Map<string, { name: string; type: NodeType }[]>();

export async function loadCatalog(): Promise<void> {
  const [{ nodes }, { owners }] = await Promise.all([get<{ nodes: NodeType[] }>('ext/workflow-nodes'), get<{ owners: Owner[] }>('owners')]);
  const entries = nodes.flatMap(type => [type.id, ...(type.aliases ?? [])].map(name => ({ name, type })));
  entries.sort((a, b) => majorVersionOf(b.type) - majorVersionOf(a.type));
  versionsByName = Map.groupBy(entries, entry => entry.name);
  useCatalog.setState({ types: nodes, owners });
}

/** Finds a type by its id or an alias. With no version, it finds the newest. */
export function findType(id: string, version?: number): NodeType | undefined {
  const versions = versionsByName.get(id.toLowerCase());
  return versions?.find(({ type }) => version == null || majorVersionOf(type) === version)?.type;
}

/** Returns the types that match every word of the query. Those whose label starts with the query come first. */
export function search(types: NodeType[], query: string): NodeType[] {
  const words = query.toLowerCase().split(/\s+/);
  const prefix = query.toLowerCase().trim();
  const rank = (type: NodeType): number => (type.label.toLowerCase().startsWith(prefix) ? 0 : 1);
  return types.filter(type => hasAllWords(type, words)).sort((a, b) => rank(a) - rank(b));
}

function hasAllWords(type: NodeType, words: string[]): boolean {
  const text = [type.id, type.label, type.category, ...type.tags].join(' ').toLowerCase();
  return words.every(word => text.includes(word));
}

function majorVersionOf(type: NodeType): number {
  return parseInt(type.version);
}
