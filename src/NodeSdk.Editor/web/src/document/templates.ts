import type { Json } from '../api/types';
import { type GraphNode, typeOf } from './graph';
import { isObject } from './jsonc';

/** Matches the start of a template that reads a node or an input, as in `{{ nodes.name` or `{{ inputs["a name"]`. */
const REFERENCE = /(\{\{\s*(nodes|inputs))(?:\.([^\s.[\]{}?]+)|\[\s*("(?:[^"\\]|\\.)*")\s*\])/g;

export function isTemplate(value: Json | undefined): boolean {
  return typeof value === 'string' && value.includes('{{');
}

/** Returns the text that selects a member in a template's path: `.name`, or `["a name"]` if the name needs quotes. */
export function pathStep(name: string): string {
  return /^[A-Za-z_][\w-]*$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

/** Returns the ids of the nodes that a node's templates read. */
export function referencesOf(node: GraphNode): string[] {
  const ids = new Set<string>();
  changeReferences(node, 'nodes', id => {
    ids.add(id);
    return undefined;
  });
  return [...ids];
}

/**
 * Calls `rename` for each node or input that a node's templates name, and puts in any new name that it returns. A nested graph is left
 * alone, because it has names of its own.
 */
export function changeReferences(node: GraphNode, root: 'nodes' | 'inputs', rename: (name: string) => string | undefined): void {
  const renameInText = (text: string): string =>
    text.replace(REFERENCE, (match, start: string, writtenRoot: string, plain?: string, quoted?: string) => {
      const newName = writtenRoot === root ? rename(plain ?? unquote(quoted!)) : undefined;
      return newName === undefined ? match : start + pathStep(newName);
    });

  const config = isObject(node.config) ? node.config : {};
  const parameters = typeOf(node)?.parameterSchema.properties;
  for (const [name, value] of Object.entries(config)) {
    const parameter = parameters?.[name];
    if (!parameter?.['x-subgraph'] && !parameter?.['x-literal']) {
      config[name] = changeStrings(value, renameInText);
    }
  }
}

/** Replaces every string in a value. Lists and objects are changed in place. */
function changeStrings(value: Json | undefined, change: (text: string) => string): Json | undefined {
  if (typeof value === 'string') {
    return change(value);
  }

  if (Array.isArray(value)) {
    for (const [i, item] of value.entries()) {
      value[i] = changeStrings(item, change) ?? null;
    }
  } else if (isObject(value)) {
    for (const [key, member] of Object.entries(value)) {
      value[key] = changeStrings(member, change);
    }
  }

  return value;
}

function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(.)/g, '$1');
}
