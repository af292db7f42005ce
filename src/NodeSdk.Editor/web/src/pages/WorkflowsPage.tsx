import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { path, send } from '../api/client';
import type { Owner, WorkflowSummary } from '../api/types';
import { textOf } from '../document/graph';
import { draftIds, keepDraft } from '../editor/drafts';
import { Dialog } from '../ui/Dialog';
import { Badge, IconButton, Time } from '../ui/parts';
import { useLoad } from '../ui/useLoad';
import { ImportDialog } from './ImportDialog';
import { NewDialog } from './NewDialog';
import { Page, Table } from './Page';

export function WorkflowsPage(): ReactNode {
  const { data, error, reload } = useLoad<{ workflows: WorkflowSummary[] }>('workflows');
  const owners = useLoad<{ owners: Owner[] }>('owners').data?.owners ?? [];
  const [dialog, setDialog] = useState<'new' | 'import' | WorkflowSummary>();
  const [stored, drafts, close] = [data?.workflows ?? [], draftIds(), (): void => setDialog(undefined)];
  const all = [
    ...stored,
    ...drafts
      .filter(id => !stored.some(workflow => workflow.id === id))
      .map((id): WorkflowSummary => ({ id, revision: 0, status: 'draft' })),
  ];
  const remove = async ({ id, revision }: WorkflowSummary): Promise<void> => {
    if (revision > 0) await send('DELETE', path`workflows/${id}`);
    keepDraft(id, undefined);
    reload();
  };

  const rowOf = (workflow: WorkflowSummary): ReactNode => {
    const { id, model, status, problem, file, revision, savedAt } = workflow;
    return (
      <tr key={id}>
        <td>
          <a href={path`#/workflows/${id}`}>{textOf(model?.label) || id}</a>
          <small>{file ?? (model?.label ? id : '')}</small>
        </td>
        <td>
          <Badge status={status} />
          {drafts.includes(id) && <Badge status="unsaved" />}
          {model?.template === true && <Badge status="template" />}
          {problem && (
            <span title={problem}>
              <Badge status="has problems" />
            </span>
          )}
        </td>
        <td>{[owners.find(owner => owner.id === model?.owner)?.label, ...[model?.tags].flat().map(textOf)].filter(Boolean).join(', ')}</td>
        <td>{revision || ''}</td>
        <td>
          <Time at={savedAt} />
        </td>
        <td>{!file && <IconButton icon={Trash2} label={`Delete ${id}`} onClick={() => setDialog(workflow)} />}</td>
      </tr>
    );
  };

  return (
    <Page
      title="Workflows"
      error={error}
      tools={
        <>
          <button onClick={() => setDialog('import')}>Import</button>
          <button className="primary" onClick={() => setDialog('new')}>
            New workflow
          </button>
        </>
      }
    >
      <Table
        columns={['Name', 'Status', 'Kind and tags', 'Revision', 'Saved', '']}
        rows={data && all.map(rowOf)}
        empty="There is no workflow yet. Make one, or import a graph."
      />
      {dialog === 'new' && <NewDialog workflows={all} owners={owners} onClose={close} />}
      {dialog === 'import' && <ImportDialog workflows={all} onClose={close} />}
      {typeof dialog === 'object' && (
        <Dialog title={`Delete ${dialog.id}?`} action="Delete" onSubmit={() => remove(dialog)} onClose={close}>
          <p>Its revisions, variables and memory go with it.</p>
        </Dialog>
      )}
    </Page>
  );
}
