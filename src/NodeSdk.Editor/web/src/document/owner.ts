import type { Kind, NodeType, Owner } from '../api/types';
import { findType, useCatalog } from './catalog';
import { type Graph, nodesOf, typeOf } from './graph';

/** Returns the model owner whose rules a workflow must follow, if it has one. */
export function ownerOf(root: Graph): Owner | undefined {
  return useCatalog.getState().owners.find(owner => owner.id === root['x-model']?.owner);
}

/** Whether a type has the id that a pattern gives. A pattern that ends in `*` gives the start of an id. */
export function matchesPattern(pattern: string, type: NodeType): boolean {
  return pattern.endsWith('*') ? type.id.startsWith(pattern.slice(0, -1).toLowerCase()) : type.id === pattern.toLowerCase();
}

/** Whether an owner allows a kind of node. One that lists no kinds allows all. */
export function allowsKind(owner: Owner | undefined, kind: Kind): boolean {
  return Object.keys(owner?.components ?? {}).length === 0 || owner?.components?.[kind] !== undefined;
}

/** Returns the node types that may be added to a workflow: the newest version of each that its owner allows. */
export function offeredTypes(root: Graph): NodeType[] {
  const owner = ownerOf(root);

  // A workflow that names no context may use the nodes of all.
  const chosen = root['x-model']?.context;
  const contexts = owner?.contexts?.filter(context => chosen == null || context.id === chosen) ?? [];
  const patterns = contexts.flatMap(context => context.nodes);
  const isInContext = (type: NodeType): boolean =>
    contexts.length === 0 || type.kind === 'annotation' || patterns.some(pattern => matchesPattern(pattern, type));

  const { types } = useCatalog.getState();
  return types.filter(type => findType(type.id) === type && !type.deprecated && allowsKind(owner, type.kind) && isInContext(type));
}

/** Returns a message if the graph has as many of a kind as its owner allows. */
export function whyAtLimit(owner: Owner | undefined, graph: Graph, kind: Kind): string | undefined {
  const rules = owner?.components?.[kind];
  if (rules?.max === undefined) {
    return undefined;
  }

  const count = kind === 'swimlane' ? (graph['x-lanes']?.length ?? 0) : nodesOf(graph).filter(node => typeOf(node)?.kind === kind).length;
  const noun = rules.max === 1 ? rules.label : rules.pluralLabel;
  return count >= rules.max ? `A workflow of the kind '${owner?.label}' has at most ${rules.max} ${noun}.` : undefined;
}

/** Returns the patterns of the types that a type may follow, if `before` matches none of them. */
export function unmetDependency(owner: Owner | undefined, before: NodeType, type: NodeType): string[] | undefined {
  const allowed = owner?.dependencies?.filter(rule => matchesPattern(rule.node, type)).flatMap(rule => rule.follows) ?? [];
  return allowed.length === 0 || allowed.some(pattern => matchesPattern(pattern, before)) ? undefined : allowed;
}
