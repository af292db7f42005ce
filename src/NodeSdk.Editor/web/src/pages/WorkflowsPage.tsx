import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { path, send } from '../api/client';
import type { Owner, WorkflowSummary } from '../api/types';
import { textOf } from '../document/graph';
import { draftIds, storeDraft } from '../editor/drafts';
import { Dialog } from '../ui/Dialog';
import { Badge, IconButton, Time } from '../ui/parts';
import { useLoad } from '../ui/useLoad';
import { ImportDialog } from './ImportDialog';
import { NewDialog } from './NewDialog';
import { Page, Table } from './Page';

interface RowProps {
  workflow: WorkflowSummary;
  owners: Owner[];
  hasUnsavedChanges: boolean;
  onDelete: () => void;
}

/** Lists the workflows that the server has, and the new ones that exist only in this browser. */
export function WorkflowsPage(): ReactNode {
  const { data, error, reload } = useLoad<{ workflows: WorkflowSummary[] }>('workflows');
  const owners = useLoad<{ owners: Owner[] }>('owners').data?.owners ?? [];
  const [dialog, setDialog] = useState<'new' | 'import'>();
  const [toDelete, setToDelete] = useState<WorkflowSummary>();
  const drafts = draftIds();
  const workflows = withUnsavedWorkflows(data?.workflows ?? [], drafts);
  const closeDialog = (): void => setDialog(undefined);

  const remove = async ({ id, revision }: WorkflowSummary): Promise<void> => {
    if (revision > 0) {
      await send('DELETE', path`workflows/${id}`);
    }

    storeDraft(id, undefined);
    reload();
  };

  const tools = (
    <>
      <button onClick={() => setDialog('import')}>Import</button>
      <button className="primary" onClick={() => setDialog('new')}>
        New workflow
      </button>
    </>
  );
  const rows = workflows.map(workflow => (
    <WorkflowRow
      key={workflow.id}
      workflow={workflow}
      owners={owners}
      hasUnsavedChanges={drafts.includes(workflow.id)}
      onDelete={() => setToDelete(workflow)}
    />
  ));
  return (
    <Page title="Workflows" error={error} tools={tools}>
      <Table
        columns={['Name', 'Status', 'Kind and tags', 'Revision', 'Saved', '']}
        rows={data && rows}
        empty="There is no workflow yet. Make one, or import a graph."
      />
      {dialog === 'new' && <NewDialog workflows={workflows} owners={owners} onClose={closeDialog} />}
      {dialog === 'import' && <ImportDialog workflows={workflows} onClose={closeDialog} />}
      {toDelete && (
        <Dialog title={`Delete ${toDelete.id}?`} action="Delete" onSubmit={() => remove(toDelete)} onClose={() => setToDelete(undefined)}>
          <p>Its revisions, variables and memory go with it.</p>
        </Dialog>
      )}
    </Page>
  );
}

function WorkflowRow({ workflow, owners, hasUnsavedChanges, onDelete }: RowProps): ReactNode {
  const { id, model, status, problem, file, revision, savedAt } = workflow;
  const kind = owners.find(owner => owner.id === model?.owner)?.label;
  const tags = [model?.tags].flat().map(textOf);
  return (
    <tr>
      <td>
        <a href={path`#/workflows/${id}`}>{textOf(model?.label) || id}</a>
        <small>{file ?? (model?.label ? id : '')}</small>
      </td>
      <td>
        <Badge status={status} />
        {hasUnsavedChanges && <Badge status="unsaved" />}
        {model?.template === true && <Badge status="template" />}
        {problem && (
          <span title={problem}>
            <Badge status="has problems" />
          </span>
        )}
      </td>
      <td>{[kind, ...tags].filter(Boolean).join(', ')}</td>
      <td>{revision || ''}</td>
      <td>
        <Time at={savedAt} />
      </td>
      <td>{!file && <IconButton icon={Trash2} label={`Delete ${id}`} onClick={onDelete} />}</td>
    </tr>
  );
}

/** Adds an entry with revision 0 for each draft of a workflow that the server does not have. */
function withUnsavedWorkflows(stored: WorkflowSummary[], drafts: string[]): WorkflowSummary[] {
  const unsavedIds = drafts.filter(id => !stored.some(workflow => workflow.id === id));
  return [...stored, ...unsavedIds.map((id): WorkflowSummary => ({ id, revision: 0, status: 'draft' }))];
}
