import type { ReactNode } from 'react';
import type { Owner, Schema } from '../api/types';
import { useMarks } from '../canvas/marks';
import { ownerOf } from '../document/owner';
import { takeRevision } from '../editor/session';
import { edit, isDirty, useEditor } from '../editor/store';
import { Fields } from '../forms/Field';

const DESCRIPTION: Schema = {
  properties: { description: { type: 'string', description: 'What it does. An agent that has it as a tool is told this.' } },
};

const ABOUT: Schema = {
  properties: {
    version: { type: 'string' },
    tags: { type: 'array', items: { type: 'string' } },
    documentation: { type: 'string', 'x-multiline': true },
    changelog: { type: 'string', 'x-multiline': true },
  },
};

const USE: Schema = {
  properties: {
    template: { type: 'boolean', description: 'New workflows can start from it, and fill each [[token]] in its texts.' },
    editable: { type: 'boolean', default: true, description: 'Once it is saved with this off, only a copy can be changed.' },
    exportable: { type: 'boolean', default: true },
  },
};

export function WorkflowPanel(): ReactNode {
  const [state, problems] = [useEditor(), useMarks(marks => marks.problems).filter(problem => !problem.node)];
  const { root, steps, saved } = state;
  if (steps.length > 0)
    return (
      <p className="hint">
        This is the body of '{steps.at(-1)?.node}'. It sees only the inputs that its node gives it. Select a node to set it up.
      </p>
    );

  const owner = ownerOf(root);
  const model = (schema: Schema): ReactNode => (
    <Fields
      schema={schema}
      values={root['x-model']}
      onChange={(key, value) => edit(graph => Object.assign((graph['x-model'] ??= {}), { [key]: value }), `x-model.${key}`)}
    />
  );
  return (
    <>
      <h2>{owner?.label ?? 'Workflow'}</h2>
      <p className="hint">{owner?.description ?? 'Add nodes from the palette, and drag between their ports. Select one to set it up.'}</p>
      {problems.map((problem, i) => (
        <p key={i} className={problem.severity}>
          {problem.message}
        </p>
      ))}
      {model({ properties: { label: { type: 'string', 'x-placeholder': state.id }, ...contextOf(owner) } })}
      <Fields
        schema={DESCRIPTION}
        values={root.meta}
        onChange={(key, value) => edit(graph => Object.assign((graph.meta ??= {}), { [key]: value }), `meta.${key}`)}
      />
      <details open>
        <summary>About</summary>
        {model(ABOUT)}
      </details>
      <details open>
        <summary>Use</summary>
        {model(USE)}
      </details>
      {saved && isDirty(state) && <button onClick={() => takeRevision(saved)}>Discard my changes</button>}
    </>
  );
}

function contextOf(owner: Owner | undefined): Record<string, Schema> {
  const contexts = owner?.contexts ?? [];
  return contexts.length === 0
    ? {}
    : {
        context: {
          enum: contexts.map(({ id }) => id),
          default: 'all',
          'x-option-labels': Object.fromEntries(contexts.map(({ id, label }) => [id, label ?? id])),
          description: 'Which nodes it may use.',
        },
      };
}
