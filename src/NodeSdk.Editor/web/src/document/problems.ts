import { findNodeAtOffset, getNodePath, parseTree } from 'jsonc-parser';
import type { Diagnostic } from '../api/types';
import { type Graph, INPUTS, nestedGraphAt, OUTPUTS, readGraph, splitEndpoint, type Step } from './graph';

/** One of the server's diagnostics, with the node and the field that its line and column point at. */
export interface Problem extends Pick<Diagnostic, 'code' | 'severity' | 'message'> {
  steps: Step[];
  node?: string;
  field?: string;
}

type Location = Pick<Problem, 'steps' | 'node' | 'field'>;

/** The keys that show a path to lead on into a nested graph. */
const GRAPH_SECTIONS = ['nodes', 'edges', 'outputs', 'inputs'];

/** Finds the node and the field of each diagnostic in a graph's text. A diagnostic about another file gets that file's name instead. */
export function locate(text: string, diagnostics: Diagnostic[], fileName: string): Problem[] {
  if (diagnostics.length === 0) {
    return [];
  }

  const tree = parseTree(text, [], { allowTrailingComma: true })!;
  const root = readGraph(text);
  const lineStarts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map(end => end.index + end[0].length)];
  return diagnostics.map(({ code, severity, message, file, line, column, parameter }) => {
    if (file !== fileName) {
      return { code, severity, message: `${file}: ${message}`, steps: [] };
    }

    const syntax = findNodeAtOffset(tree, (lineStarts[line - 1] ?? 0) + column - 1);
    const path = syntax ? getNodePath(syntax).map(String) : [];
    return { code, severity, message, ...locatePath(root, path, [], parameter) };
  });
}

/** Returns the problems of the graph that the steps lead to. One inside a node's nested graph counts as that node's. */
export function problemsAt(problems: Problem[], steps: Step[]): Problem[] {
  return problems
    .filter(problem => steps.every((step, i) => problem.steps[i]?.node === step.node))
    .map(problem => {
      const nextStep = problem.steps[steps.length];
      return nextStep ? { ...problem, node: nextStep.node, field: nextStep.parameter } : problem;
    });
}

/** Turns a path in a graph's JSON, such as `nodes/2/config/url`, into a node and a field. `parameter` is the diagnostic's own. */
function locatePath(graph: Graph, [section, index, ...rest]: string[], steps: Step[], parameter: string | undefined): Location {
  switch (section?.toLowerCase()) {
    case 'inputs':
      return { steps, node: INPUTS, field: index };
    case 'outputs':
      return { steps, node: OUTPUTS, field: index };
    case 'edges': {
      const [node, port] = splitEndpoint(String(graph.edges?.[Number(index)]?.to));
      return { steps, node, field: port };
    }
    case 'nodes': {
      const node = graph.nodes?.[Number(index)]?.id;
      const [key, setting, ...innerPath] = rest;
      const isInConfig = key?.toLowerCase() === 'config';
      const step = { node: String(node), parameter: setting ?? '' };
      const body = isInConfig && GRAPH_SECTIONS.includes(innerPath[0] ?? '') ? nestedGraphAt(graph, [step]) : undefined;
      if (body) {
        return locatePath(body, innerPath, [...steps, step], parameter);
      }

      // A parameter that is missing has no place in the text, so only the diagnostic can name it.
      return { steps, node, field: isInConfig && setting ? setting : (parameter ?? key) };
    }
    default:
      return { steps };
  }
}
