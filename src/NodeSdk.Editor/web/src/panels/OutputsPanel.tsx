import type { ReactNode } from 'react';
import { renameKey } from '../document/edits';
import { type Graph, OUTPUTS, outputsOf } from '../document/graph';
import { NEW_PORT } from '../document/ports';
import { useEditor } from '../editor/store';
import { IncomingEdges } from './IncomingEdges';
import { NamedEntry } from './NamedEntry';

/** Edits the outputs of the graph that is shown. */
export function OutputsPanel(): ReactNode {
  const outputs = outputsOf(useEditor(state => state.graph));
  const names = outputs.map(([name]) => name);
  return (
    <>
      <h2>Outputs</h2>
      <p className="hint">What a run gives. One that gets no value is left out.</p>
      {outputs.map(([name, from]) => (
        <NamedEntry
          key={name}
          node={OUTPUTS}
          name={name}
          takenNames={names}
          onRename={(graph, to) => renameOutput(graph, name, to)}
          onDelete={graph => deleteOutput(graph, name)}
        >
          <p className="hint">From {from}</p>
        </NamedEntry>
      ))}
      <IncomingEdges to={{ node: OUTPUTS, port: NEW_PORT }} />
    </>
  );
}

function renameOutput(graph: Graph, from: string, to: string): void {
  graph.outputs = renameKey(graph.outputs!, from, to);
}

function deleteOutput(graph: Graph, name: string): void {
  delete graph.outputs![name];
}
