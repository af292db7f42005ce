import { type ReactNode, useState } from 'react';
import { call, path } from '../api/client';
import type { Owner, Workflow, WorkflowSummary } from '../api/types';
import { textOf } from '../document/graph';
import { keepDraft } from '../editor/drafts';
import { Dialog, fieldOf, IdField } from '../ui/Dialog';
import { go } from '../ui/router';
import { useLoad } from '../ui/useLoad';

/** Opens a graph as a new workflow. It stays in the browser until it is saved, since it may not yet meet its owner's rules. */
export function startWorkflow(id: string, text: string, workflows: WorkflowSummary[]): void {
  if (workflows.some(workflow => workflow.id === id)) throw new Error(`There is a workflow '${id}' already. Choose another id.`);

  keepDraft(id, { text });
  go(path`workflows/${id}`);
}

export function NewDialog({
  workflows,
  owners,
  onClose,
}: {
  workflows: WorkflowSummary[];
  owners: Owner[];
  onClose: () => void;
}): ReactNode {
  const [template, setTemplate] = useState('');
  const tokens = useLoad<Workflow>(template ? path`workflows/${template}` : undefined).data?.tokens ?? [];
  const templates = workflows.filter(workflow => workflow.model?.template === true);
  const create = async (fields: FormData): Promise<void> => {
    const [id, owner] = [fieldOf(fields, 'id').trim(), fieldOf(fields, 'owner')];
    if (!template)
      return startWorkflow(
        id,
        `${JSON.stringify({ formatVersion: 1, 'x-model': owner ? { owner } : undefined, nodes: [], edges: [] }, null, 2)}\n`,
        workflows,
      );

    await call('POST', path`workflows/${template}/apply`, {
      id,
      tokens: Object.fromEntries(tokens.map(({ name }) => [name, fieldOf(fields, `token.${name}`)])),
    });
    go(path`workflows/${id}`);
  };

  return (
    <Dialog title="New workflow" action="Create" onSubmit={create} onClose={onClose}>
      <IdField />
      {templates.length > 0 && (
        <label>
          Template
          <select value={template} onChange={event => setTemplate(event.target.value)}>
            <option value="">None</option>
            {templates.map(({ id, model }) => (
              <option key={id} value={id}>
                {textOf(model?.label) ?? id}
              </option>
            ))}
          </select>
        </label>
      )}
      {!template && owners.length > 0 && (
        <label>
          Kind
          <select name="owner">
            <option value="">Any workflow</option>
            {owners.map(({ id, label, problem }) => (
              <option key={id} value={id} disabled={!!problem} title={problem}>
                {label}
              </option>
            ))}
          </select>
        </label>
      )}
      {tokens.map(token => (
        <label key={`${template}.${token.name}`}>
          {token.label ?? token.name}
          <input name={`token.${token.name}`} required={token.default === null} defaultValue={token.default ?? ''} />
        </label>
      ))}
    </Dialog>
  );
}
