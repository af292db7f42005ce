import { Copy, Download, Network, Play, Redo2, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { path, send } from '../api/client';
import type { Workflow } from '../api/types';
import { arrange } from '../canvas/commands';
import { textOf } from '../document/graph';
import { Dialog, fieldOf, IdField } from '../ui/Dialog';
import { attempt } from '../ui/notices';
import { Badge, IconButton, Time } from '../ui/parts';
import { overwrite, save, saveAsCopy, setStatus, takeRevision } from './session';
import { enter, isDirty, redo, undo, useEditor } from './store';

export function Toolbar(): ReactNode {
  const [isCopying, setCopying] = useState(false);
  const { id, saved, steps, readOnly, conflict, label, dirty, canUndo, canRedo } = useEditor(
    useShallow(state => ({
      id: state.id,
      saved: state.saved,
      steps: state.steps,
      readOnly: state.readOnly,
      conflict: state.conflict,
      label: textOf(state.root['x-model']?.label) || state.id,
      dirty: isDirty(state),
      canUndo: state.past.length > 0,
      canRedo: state.future.length > 0,
    })),
  );
  const isPastRun = readOnly && !saved;
  return (
    <div className="toolbar">
      <nav aria-label="Nested graphs">
        {[label, ...steps.map(step => step.node)].map((name, depth) => (
          <button key={depth} disabled={depth === steps.length} onClick={() => enter(steps.slice(0, depth))}>
            {name}
          </button>
        ))}
      </nav>
      {saved && <Badge status={saved.status} />}
      <span className="hint" role="status">
        {readOnly ?? (dirty ? 'Unsaved changes' : `Saved as revision ${saved?.revision}`)}
      </span>
      {!readOnly && (
        <>
          <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
          <IconButton icon={Redo2} label="Redo" disabled={!canRedo} onClick={redo} />
          <IconButton icon={Network} label="Arrange" onClick={arrange} />
        </>
      )}
      {isPastRun ? (
        <a className="button" href={path`#/workflows/${id}`}>
          Open workflow
        </a>
      ) : (
        <>
          <IconButton icon={Copy} label="Make a copy" onClick={() => setCopying(true)} />
          <IconButton
            icon={Download}
            label="Export"
            disabled={!saved || saved.model?.exportable === false}
            onClick={attempt(() => download(id))}
          />
          <button onClick={attempt(() => setStatus(saved?.status === 'active' ? 'draft' : 'active'))}>
            {saved?.status === 'active' ? 'Deactivate' : 'Activate'}
          </button>
          <button onClick={() => useEditor.setState({ tab: 'Run' })}>
            <Play size={14} />
            Test
          </button>
          {!readOnly && (
            <button className="primary" disabled={!dirty} onClick={attempt(() => save())}>
              Save
            </button>
          )}
        </>
      )}
      {isCopying && (
        <Dialog title="Make a copy" action="Copy" onClose={() => setCopying(false)} onSubmit={fields => saveAsCopy(fieldOf(fields, 'id'))}>
          <IdField initial={`${id}-copy`} />
        </Dialog>
      )}
      {conflict && <Conflict newest={conflict} />}
    </div>
  );
}

function Conflict({ newest }: { newest: Workflow }): ReactNode {
  const resolve = async (fields: FormData): Promise<void> => {
    const choice = fieldOf(fields, 'choice');
    if (choice === 'theirs') takeRevision(newest);
    else await (choice === 'mine' ? overwrite(newest) : saveAsCopy(fieldOf(fields, 'id')));
  };

  return (
    <Dialog title="Someone else has saved" action="Go on" onSubmit={resolve} onClose={() => useEditor.setState({ conflict: undefined })}>
      <p>
        Revision {newest.revision} was saved at <Time at={newest.savedAt} />. Your changes are still here.
      </p>
      <label className="choice">
        <input type="radio" name="choice" value="mine" />
        Save mine over it. Theirs stays among the revisions.
      </label>
      <label className="choice">
        <input type="radio" name="choice" value="theirs" />
        Load theirs. Undo brings mine back.
      </label>
      <label className="choice">
        <input type="radio" name="choice" value="copy" defaultChecked />
        Save mine as a copy:
      </label>
      <IdField initial={`${newest.id}-copy`} />
    </Dialog>
  );
}

async function download(id: string): Promise<void> {
  const href = URL.createObjectURL(await (await send('GET', path`workflows/${id}/export`)).blob());
  Object.assign(document.createElement('a'), { href, download: `${id}.graph.json` }).click();
  URL.revokeObjectURL(href);
}
