import { type ReactNode, useState } from 'react';
import { call, path } from '../api/client';
import type { Owner, Workflow, WorkflowSummary } from '../api/types';
import { textOf } from '../document/graph';
import { storeDraft } from '../editor/drafts';
import { Dialog, fieldOf, IdField } from '../ui/Dialog';
import { navigate } from '../ui/router';
import { useLoad } from '../ui/useLoad';

/** Opens a graph as a new workflow. It stays in the browser until it is saved, since it may not yet meet its owner's rules. */
export function startWorkflow(id: string, text: string, workflows: WorkflowSummary[]): void {
  if (workflows.some(workflow => workflow.id === id)) {
    throw new Error(`There is a workflow '${id}' already. Choose another id.`);
  }

  storeDraft(id, { text });
  navigate(path`workflows/${id}`);
}

interface Props {
  workflows: WorkflowSummary[];
  owners: Owner[];
  onClose: () => void;
}

/** Creates a workflow, either empty or from a workflow template whose tokens the user fills in. */
export function NewDialog({ workflows, owners, onClose }: Props): ReactNode {
  const [templateId, setTemplateId] = useState('');
  const tokens = useLoad<Workflow>(templateId ? path`workflows/${templateId}` : undefined).data?.tokens ?? [];
  const workflowTemplates = workflows.filter(workflow => workflow.model?.template === true);

  const create = async (fields: FormData): Promise<void> => {
    const id = fieldOf(fields, 'id').trim();
    if (!templateId) {
      startWorkflow(id, emptyGraphText(fieldOf(fields, 'owner')), workflows);
      return;
    }

    const tokenValues = Object.fromEntries(tokens.map(({ name }) => [name, fieldOf(fields, `token.${name}`)]));
    await call('POST', path`workflows/${templateId}/apply`, { id, tokens: tokenValues });
    navigate(path`workflows/${id}`);
  };

  return (
    <Dialog title="New workflow" action="Create" onSubmit={create} onClose={onClose}>
      <IdField />
      {workflowTemplates.length > 0 && (
        <label>
          Template
          <select value={templateId} onChange={event => setTemplateId(event.target.value)}>
            <option value="">None</option>
            {workflowTemplates.map(({ id, model }) => (
              <option key={id} value={id}>
                {textOf(model?.label) ?? id}
              </option>
            ))}
          </select>
        </label>
      )}
      {!templateId && owners.length > 0 && (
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
        <label key={`${templateId}.${token.name}`}>
          {token.label ?? token.name}
          <input name={`token.${token.name}`} required={token.default === null} defaultValue={token.default ?? ''} />
        </label>
      ))}
    </Dialog>
  );
}

function emptyGraphText(owner: string): string {
  const graph = { formatVersion: 1, 'x-model': owner ? { owner } : undefined, nodes: [], edges: [] };
  return `${JSON.stringify(graph, null, 2)}\n`;
}
