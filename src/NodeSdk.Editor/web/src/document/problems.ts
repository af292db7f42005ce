import { findNodeAtOffset, getNodePath, parseTree } from 'jsonc-parser';
import type { Diagnostic } from '../api/types';
import { descend, type Graph, INPUTS, OUTPUTS, readGraph, splitEnd, type Step } from './graph';

/** One of the server's diagnostics, with the node and the field that its line and column point at. */
export interface Problem extends Pick<Diagnostic, 'code' | 'severity' | 'message'> {
  steps: Step[];
  node?: string;
  field?: string;
}

export function locate(text: string, diagnostics: Diagnostic[], fileName: string): Problem[] {
  if (diagnostics.length === 0) return [];

  const [tree, root] = [parseTree(text, [], { allowTrailingComma: true })!, readGraph(text)];
  const lineStarts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map(end => end.index + end[0].length)];
  return diagnostics.map(({ code, severity, message, file, line, column }) => {
    if (file !== fileName) return { code, severity, message: `${file}: ${message}`, steps: [] };

    const syntax = findNodeAtOffset(tree, (lineStarts[line - 1] ?? 0) + column - 1);
    return { code, severity, message, ...place(root, syntax ? getNodePath(syntax).map(String) : [], [], message) };
  });
}

/** Those of the graph that is shown. One within a node's body counts as that node's. */
export function problemsAt(problems: Problem[], steps: Step[]): Problem[] {
  return problems
    .filter(problem => steps.every((step, i) => problem.steps[i]?.node === step.node))
    .map(problem => ({
      ...problem,
      ...(problem.steps[steps.length] && { node: problem.steps[steps.length]!.node, field: problem.steps[steps.length]!.parameter }),
    }));
}

function place(
  graph: Graph,
  [section, index, key, field, ...rest]: string[],
  steps: Step[],
  message: string,
): Pick<Problem, 'steps' | 'node' | 'field'> {
  switch (section?.toLowerCase()) {
    case 'inputs':
    case 'outputs':
      return { steps, node: section.toLowerCase() === 'inputs' ? INPUTS : OUTPUTS, field: index };
    case 'edges': {
      const [node, port] = splitEnd(String(graph.edges?.[Number(index)]?.to));
      return { steps, node, field: port };
    }
    case 'nodes': {
      const node = graph.nodes?.[Number(index)]?.id;
      const step = { node: String(node), parameter: field ?? '' };
      const body =
        key?.toLowerCase() === 'config' && ['nodes', 'edges', 'outputs', 'inputs'].includes(rest[0] ?? '')
          ? descend(graph, [step])
          : undefined;

      // A parameter that is missing has no place in the text, so only the message names it.
      return body
        ? place(body, rest, [...steps, step], message)
        : { steps, node, field: key?.toLowerCase() === 'config' && field ? field : (/parameter '([^']+)'/.exec(message)?.[1] ?? key) };
    }
    default:
      return { steps };
  }
}
