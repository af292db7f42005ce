import type { ReactNode } from 'react';
import { type Json, JSON_TYPES, type Schema } from '../api/types';
import { renameInput } from '../document/edits';
import { type Graph, INPUTS, inputsOf, joinEndpoint, unusedName } from '../document/graph';
import { disconnect } from '../document/wiring';
import { edit, useEditor } from '../editor/store';
import { Fields } from '../forms/Field';
import { NamedEntry } from './NamedEntry';

/** Edits the inputs of the graph that is shown. */
export function InputsPanel(): ReactNode {
  const inputs = inputsOf(useEditor(state => state.graph));
  const names = inputs.map(([name]) => name);
  return (
    <>
      <h2>Inputs</h2>
      <p className="hint">What a run is started with. One with no default is required, unless it is optional.</p>
      {inputs.map(([name, schema]) => (
        <NamedEntry
          key={name}
          node={INPUTS}
          name={name}
          takenNames={names}
          onRename={(graph, to) => renameInput(graph, name, to)}
          onDelete={graph => deleteInput(graph, name)}
        >
          <Fields schema={formFor(schema)} values={schema} onChange={(key, value) => changeInput(name, key, value)} />
        </NamedEntry>
      ))}
      <button onClick={() => edit(addInput)}>Add an input</button>
    </>
  );
}

/** Returns the schema of the form that edits an input. The default has the input's own type. */
function formFor(input: Schema): Schema {
  return {
    properties: {
      type: { enum: JSON_TYPES, default: 'any' },
      description: { type: 'string' },
      default: { type: input.type },
      optional: { type: 'boolean' },
    },
  };
}

function addInput(graph: Graph): void {
  graph.inputs ??= {};
  const name = unusedName('input', Object.keys(graph.inputs));
  graph.inputs[name] = { type: 'string' };
}

function changeInput(name: string, key: string, value: Json | undefined): void {
  edit(graph => {
    const schema = new Map(inputsOf(graph)).get(name)!;
    graph.inputs![name] = Object.assign(schema, { [key]: value });
  }, `inputs.${name}.${key}`);
}

function deleteInput(graph: Graph, name: string): void {
  delete graph.inputs![name];
  disconnect(graph, edge => edge.from === joinEndpoint(INPUTS, name));
}
