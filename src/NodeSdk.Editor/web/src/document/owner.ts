import type { Kind, NodeType, Owner } from '../api/types';
import { findType, useCatalog } from './catalog';
import { type Graph, nodesOf, typeOf } from './graph';

export function ownerOf(root: Graph): Owner | undefined {
  return useCatalog.getState().owners.find(owner => owner.id === root['x-model']?.owner);
}

export function matches(pattern: string, type: NodeType): boolean {
  return pattern.endsWith('*') ? type.id.startsWith(pattern.slice(0, -1).toLowerCase()) : type.id === pattern.toLowerCase();
}

export function hasKind(owner: Owner | undefined, kind: Kind): boolean {
  return Object.keys(owner?.components ?? {}).length === 0 || owner?.components?.[kind] !== undefined;
}

/** The node types that may be added to a workflow: the newest version of each that its owner allows. */
export function offeredTypes(root: Graph): NodeType[] {
  const owner = ownerOf(root);
  const contexts = owner?.contexts?.filter(context => (root['x-model']?.context ?? context.id) === context.id) ?? [];
  const isInContext = (type: NodeType): boolean =>
    contexts.length === 0 || type.kind === 'annotation' || contexts.some(context => context.nodes.some(pattern => matches(pattern, type)));
  return useCatalog
    .getState()
    .types.filter(type => findType(type.id) === type && !type.deprecated && hasKind(owner, type.kind) && isInContext(type));
}

/** Why the graph can take no more of a kind, if that is so. */
export function whyFull(owner: Owner | undefined, graph: Graph, kind: Kind): string | undefined {
  const rules = owner?.components?.[kind];
  const count = kind === 'swimlane' ? (graph['x-lanes']?.length ?? 0) : nodesOf(graph).filter(node => typeOf(node)?.kind === kind).length;
  return rules?.max !== undefined && count >= rules.max
    ? `A workflow of the kind '${owner?.label}' has at most ${rules.max} ${rules.max === 1 ? rules.label : rules.pluralLabel}.`
    : undefined;
}

/** The patterns that a type must follow, if `before` matches none of them. */
export function unmetDependency(owner: Owner | undefined, before: NodeType, type: NodeType): string[] | undefined {
  const allowed = owner?.dependencies?.filter(rule => matches(rule.node, type)).flatMap(rule => rule.follows) ?? [];
  return allowed.length === 0 || allowed.some(pattern => matches(pattern, before)) ? undefined : allowed;
}
