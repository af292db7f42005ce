import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Schema } from '../api/types';
import { useMarks } from '../canvas/marks';
import { renameInput, renameKey } from '../document/edits';
import { type Graph, INPUTS, inputsOf, joinEnd, OUTPUTS, outputsOf, unusedName } from '../document/graph';
import { NEW_PORT } from '../document/ports';
import { disconnect } from '../document/wiring';
import { edit, useEditor } from '../editor/store';
import { Fields, NameInput } from '../forms/Field';
import { notify } from '../ui/notices';
import { IconButton } from '../ui/parts';
import { WireChoice } from './ParameterFields';

const TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array'];

export function InputsPanel(): ReactNode {
  const inputs = inputsOf(useEditor(state => state.graph));
  const fieldsOf = ({ type }: Schema): Schema => ({
    properties: {
      type: { enum: TYPES, default: 'any' },
      description: { type: 'string' },
      default: { type },
      optional: { type: 'boolean' },
    },
  });
  const drop = (graph: Graph, name: string): void => {
    delete graph.inputs![name];
    disconnect(graph, edge => edge.from === joinEnd(INPUTS, name));
  };

  return (
    <>
      <h2>Inputs</h2>
      <p className="hint">What a run is started with. One with no default is required, unless it is optional.</p>
      {inputs.map(([name, schema]) => (
        <Entry
          key={name}
          node={INPUTS}
          name={name}
          taken={inputs}
          onRename={(graph, to) => renameInput(graph, name, to)}
          onDelete={graph => drop(graph, name)}
        >
          <Fields
            schema={fieldsOf(schema)}
            values={schema}
            onChange={(key, value) =>
              edit(
                graph => (graph.inputs![name] = Object.assign(inputsOf(graph).find(input => input[0] === name)![1], { [key]: value })),
                `inputs.${name}.${key}`,
              )
            }
          />
        </Entry>
      ))}
      <button onClick={() => edit(graph => ((graph.inputs ??= {})[unusedName('input', Object.keys(graph.inputs))] = { type: 'string' }))}>
        Add an input
      </button>
    </>
  );
}

export function OutputsPanel(): ReactNode {
  const outputs = outputsOf(useEditor(state => state.graph));
  return (
    <>
      <h2>Outputs</h2>
      <p className="hint">What a run gives. One that gets no value is left out.</p>
      {outputs.map(([name, from]) => (
        <Entry
          key={name}
          node={OUTPUTS}
          name={name}
          taken={outputs}
          onRename={(graph, to) => (graph.outputs = renameKey(graph.outputs!, name, to))}
          onDelete={graph => delete graph.outputs![name]}
        >
          <p className="hint">From {from}</p>
        </Entry>
      ))}
      <WireChoice to={{ node: OUTPUTS, port: NEW_PORT }} />
    </>
  );
}

interface EntryProps {
  node: string;
  name: string;
  taken: [string, unknown][];
  onRename: (graph: Graph, name: string) => void;
  onDelete: (graph: Graph) => void;
  children: ReactNode;
}

function Entry({ node, name, taken, onRename, onDelete, children }: EntryProps): ReactNode {
  const problems = useMarks(marks => marks.problems).filter(problem => problem.node === node && problem.field === name);
  const rename = (to: string): void =>
    to.includes('.') || taken.some(([other]) => other === to)
      ? notify(`A name has no dot, and is not in use. '${to}' will not do.`)
      : edit(graph => onRename(graph, to));
  return (
    <section className="entry">
      <div className="row">
        <NameInput label="Name" value={name} onCommit={rename} />
        <IconButton icon={Trash2} label={`Delete ${name}`} onClick={() => edit(onDelete)} />
      </div>
      {children}
      {problems.map((problem, i) => (
        <p key={i} className={problem.severity}>
          {problem.message}
        </p>
      ))}
    </section>
  );
}
