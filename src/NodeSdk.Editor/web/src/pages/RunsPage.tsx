import { type ReactNode, useState } from 'react';
import { path } from '../api/client';
import type { Run, WorkflowSummary } from '../api/types';
import { Badge, Time } from '../ui/parts';
import { useLoad } from '../ui/useLoad';
import { Filter, Page, Table } from './Page';

const STATUSES = ['queued', 'running', 'paused', 'completed', 'failed', 'cancelled'];
const REFRESH_MS = 3000;

/** Lists the runs a page at a time, and keeps the list up to date. */
export function RunsPage(): ReactNode {
  const [{ workflow, status, cursor }, setQuery] = useState({ workflow: '', status: '', cursor: '' });
  const { data, error } = useLoad<{ runs: Run[]; next: string | null }>(
    path`runs?workflow=${workflow}&status=${status}&cursor=${cursor}`,
    REFRESH_MS,
  );
  const workflows = useLoad<{ workflows: WorkflowSummary[] }>('workflows').data?.workflows.map(({ id }) => id) ?? [];
  const tools = (
    <>
      <Filter
        label="Any workflow"
        value={workflow}
        options={workflows}
        onChange={chosen => setQuery({ workflow: chosen, status, cursor: '' })}
      />
      <Filter
        label="Any status"
        value={status}
        options={STATUSES}
        onChange={chosen => setQuery({ workflow, status: chosen, cursor: '' })}
      />
    </>
  );
  const rows = data?.runs.map(run => <RunRow key={run.id} run={run} />);
  return (
    <Page title="Runs" error={error} tools={tools}>
      <Table columns={['Started', 'Workflow', 'Status', 'Trigger', 'Took', '']} rows={rows} empty="There is no such run." />
      <div className="row">
        {cursor && <button onClick={() => setQuery({ workflow, status, cursor: '' })}>Newest</button>}
        {data?.next && <button onClick={() => setQuery({ workflow, status, cursor: data.next! })}>Older</button>}
      </div>
    </Page>
  );
}

function RunRow({ run }: { run: Run }): ReactNode {
  return (
    <tr>
      <td>
        <a href={path`#/runs/${run.id}`}>
          <Time at={run.createdAt} />
        </a>
      </td>
      <td>
        {run.workflowId}
        <small>Revision {run.revision}</small>
      </td>
      <td>
        <Badge status={run.status} />
      </td>
      <td>{run.trigger}</td>
      <td>{run.finishedAt && formatDuration(run.createdAt, run.finishedAt)}</td>
      <td className="error">{run.error?.message}</td>
    </tr>
  );
}

function formatDuration(start: string, end: string): string {
  const seconds = (Date.parse(end) - Date.parse(start)) / 1000;
  return `${seconds.toFixed(2)} s`;
}
