import type { ReactNode } from 'react';
import type { Json, Owner, Schema } from '../api/types';
import { useMarkers } from '../canvas/markers';
import { ownerOf } from '../document/owner';
import { revertTo } from '../editor/session';
import { edit, isDirty, useEditor } from '../editor/store';
import { Fields } from '../forms/Field';
import { ProblemMessages } from '../ui/ProblemMessages';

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

/** Edits the workflow's own settings. It is shown while nothing is selected. */
export function WorkflowPanel(): ReactNode {
  const state = useEditor();
  const problems = useMarkers(markers => markers.problems).filter(problem => !problem.node);
  const { id, root, steps, saved } = state;
  if (steps.length > 0) {
    return (
      <p className="hint">
        This is the body of '{steps.at(-1)?.node}'. It sees only the inputs that its node gives it. Select a node to set it up.
      </p>
    );
  }

  const owner = ownerOf(root);
  const labelAndContext: Schema = { properties: { label: { type: 'string', 'x-placeholder': id }, ...contextField(owner) } };
  return (
    <>
      <h2>{owner?.label ?? 'Workflow'}</h2>
      <p className="hint">{owner?.description ?? 'Add nodes from the palette, and drag between their ports. Select one to set it up.'}</p>
      <ProblemMessages problems={problems} />
      <MetadataFields section="x-model" schema={labelAndContext} />
      <MetadataFields section="meta" schema={DESCRIPTION} />
      <details open>
        <summary>About</summary>
        <MetadataFields section="x-model" schema={ABOUT} />
      </details>
      <details open>
        <summary>Use</summary>
        <MetadataFields section="x-model" schema={USE} />
      </details>
      {saved && isDirty(state) && <button onClick={() => revertTo(saved)}>Discard my changes</button>}
    </>
  );
}

/** Shows fields for the members of one of the objects that describe the workflow. */
function MetadataFields({ section, schema }: { section: 'meta' | 'x-model'; schema: Schema }): ReactNode {
  const values = useEditor(state => state.root[section]);
  const change = (key: string, value: Json | undefined): void => {
    edit(graph => {
      graph[section] ??= {};
      Object.assign(graph[section], { [key]: value });
    }, `${section}.${key}`);
  };

  return <Fields schema={schema} values={values} onChange={change} />;
}

/** Returns the field that chooses among the owner's contexts, if it has any. */
function contextField(owner: Owner | undefined): Record<string, Schema> {
  const contexts = owner?.contexts ?? [];
  if (contexts.length === 0) {
    return {};
  }

  return {
    context: {
      enum: contexts.map(({ id }) => id),
      default: 'all',
      'x-option-labels': Object.fromEntries(contexts.map(({ id, label }) => [id, label ?? id])),
      description: 'Which nodes it may use.',
    },
  };
}
