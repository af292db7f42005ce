import { create } from 'zustand';
import { get } from '../api/client';
import type { NodeType, Owner } from '../api/types';

export const useCatalog = create<{ types: NodeType[]; owners: Owner[] }>(() => ({ types: [], owners: [] }));

/** Every version of each type by its id and its aliases, the newest first. */
let versions = new Map<string, { name: string; type: NodeType }[]>();

export async function loadCatalog(): Promise<void> {
  const [{ nodes }, { owners }] = await Promise.all([get<{ nodes: NodeType[] }>('ext/workflow-nodes'), get<{ owners: Owner[] }>('owners')]);
  versions = Map.groupBy(
    nodes
      .flatMap(type => [type.id, ...(type.aliases ?? [])].map(name => ({ name, type })))
      .sort((a, b) => parseInt(b.type.version) - parseInt(a.type.version)),
    ({ name }) => name,
  );
  useCatalog.setState({ types: nodes, owners });
}

/** With no version, the newest. */
export function findType(id: string, version?: number): NodeType | undefined {
  return versions.get(id.toLowerCase())?.find(({ type }) => version == null || parseInt(type.version) === version)?.type;
}

export function search(types: NodeType[], query: string): NodeType[] {
  const words = query.toLowerCase().split(/\s+/);
  const rank = (type: NodeType): number => Number(!type.label.toLowerCase().startsWith(query.toLowerCase().trim()));
  return types
    .filter(type => words.every(word => [type.id, type.label, type.category, ...type.tags].join(' ').toLowerCase().includes(word)))
    .sort((a, b) => rank(a) - rank(b));
}
