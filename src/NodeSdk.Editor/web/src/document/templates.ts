import type { Json } from '../api/types';
import { type GraphNode, typeOf } from './graph';
import { isObject } from './jsonc';

const REFERENCE = /(\{\{\s*(nodes|inputs))(?:\.([^\s.[\]{}?]+)|\[\s*("(?:[^"\\]|\\.)*")\s*\])/g;

/** One step of a template's path. */
export function pathStep(name: string): string {
  return /^[A-Za-z_][\w-]*$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

/** The nodes that a node's templates read. */
export function referencesOf(node: GraphNode): string[] {
  const found = new Set<string>();
  changeReferences(node, 'nodes', name => void found.add(name));
  return [...found];
}

/** Visits each node or input that a node's templates name, and puts in any new name that `rename` gives. A nested graph has names of its own. */
export function changeReferences(node: GraphNode, root: 'nodes' | 'inputs', rename: (name: string) => string | undefined): void {
  const visit = (value: Json | undefined): Json | undefined => {
    if (typeof value === 'string') {
      return value.replace(REFERENCE, (all, start: string, written: string, plain?: string, quoted?: string) => {
        const name = written === root ? rename(plain ?? quoted!.slice(1, -1).replace(/\\(.)/g, '$1')) : undefined;
        return name === undefined ? all : start + pathStep(name);
      });
    }

    if (Array.isArray(value)) value.forEach((item, i) => (value[i] = visit(item) ?? null));
    else if (isObject(value)) Object.keys(value).forEach(key => (value[key] = visit(value[key])));
    return value;
  };

  const [config, parameters] = [isObject(node.config) ? node.config : {}, typeOf(node)?.parameterSchema.properties];
  for (const name of Object.keys(config).filter(key => !parameters?.[key]?.['x-subgraph'] && !parameters?.[key]?.['x-literal']))
    config[name] = visit(config[name]);
}
