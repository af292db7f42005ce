import { Copy, Download, Network, Play, Redo2, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { path, send } from '../api/client';
import { arrange } from '../canvas/commands';
import { textOf } from '../document/graph';
import { Dialog, fieldOf, IdField } from '../ui/Dialog';
import { reportingErrors } from '../ui/notices';
import { Badge, IconButton } from '../ui/parts';
import { ConflictDialog } from './ConflictDialog';
import { save, saveAsCopy, setStatus } from './session';
import { type EditorState, isDirty, isPastRun, redo, showGraphAt, undo, useEditor } from './store';

/** Shows where the user is and whether the work is saved, with the commands for the whole workflow. */
export function Toolbar(): ReactNode {
  const [isCopying, setCopying] = useState(false);
  const id = useEditor(state => state.id);
  const status = useEditor(state => state.saved?.status);
  const statusText = useEditor(describeSaveState);
  const isEditable = useEditor(state => !state.readOnly);
  const showsPastRun = useEditor(isPastRun);
  const conflict = useEditor(state => state.conflict);
  return (
    <div className="toolbar">
      <Breadcrumbs />
      {status && <Badge status={status} />}
      <span className="hint" role="status">
        {statusText}
      </span>
      {isEditable && <EditButtons />}
      {showsPastRun ? (
        <a className="button" href={path`#/workflows/${id}`}>
          Open workflow
        </a>
      ) : (
        <WorkflowButtons onCopy={() => setCopying(true)} />
      )}
      {isCopying && (
        <Dialog title="Make a copy" action="Copy" onClose={() => setCopying(false)} onSubmit={fields => saveAsCopy(fieldOf(fields, 'id'))}>
          <IdField initial={`${id}-copy`} />
        </Dialog>
      )}
      {conflict && <ConflictDialog newest={conflict} />}
    </div>
  );
}

/** Shows the way from the workflow to the nested graph that is shown, as buttons that lead back. */
function Breadcrumbs(): ReactNode {
  const label = useEditor(state => textOf(state.root['x-model']?.label) || state.id);
  const steps = useEditor(state => state.steps);
  return (
    <nav aria-label="Nested graphs">
      {[label, ...steps.map(step => step.node)].map((name, depth) => (
        <button key={depth} disabled={depth === steps.length} onClick={() => showGraphAt(steps.slice(0, depth))}>
          {name}
        </button>
      ))}
    </nav>
  );
}

function EditButtons(): ReactNode {
  const canUndo = useEditor(state => state.past.length > 0);
  const canRedo = useEditor(state => state.future.length > 0);
  return (
    <>
      <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
      <IconButton icon={Redo2} label="Redo" disabled={!canRedo} onClick={redo} />
      <IconButton icon={Network} label="Arrange" onClick={arrange} />
    </>
  );
}

function WorkflowButtons({ onCopy }: { onCopy: () => void }): ReactNode {
  const id = useEditor(state => state.id);
  const canExport = useEditor(state => !!state.saved && state.saved.model?.exportable !== false);
  const isActive = useEditor(state => state.saved?.status === 'active');
  const isEditable = useEditor(state => !state.readOnly);
  const hasChanges = useEditor(isDirty);
  return (
    <>
      <IconButton icon={Copy} label="Make a copy" onClick={onCopy} />
      <IconButton icon={Download} label="Export" disabled={!canExport} onClick={reportingErrors(() => download(id))} />
      <button onClick={reportingErrors(() => setStatus(isActive ? 'draft' : 'active'))}>{isActive ? 'Deactivate' : 'Activate'}</button>
      <button onClick={() => useEditor.setState({ tab: 'Run' })}>
        <Play size={14} />
        Test
      </button>
      {isEditable && (
        <button className="primary" disabled={!hasChanges} onClick={reportingErrors(() => save())}>
          Save
        </button>
      )}
    </>
  );
}

function describeSaveState(state: EditorState): string {
  if (state.readOnly) {
    return state.readOnly;
  }

  return isDirty(state) ? 'Unsaved changes' : `Saved as revision ${state.saved?.revision}`;
}

async function download(id: string): Promise<void> {
  const response = await send('GET', path`workflows/${id}/export`);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await response.blob());
  link.download = `${id}.graph.json`;
  link.click();
  URL.revokeObjectURL(link.href);
}
