import { type ReactNode, useEffect, useState } from 'react';
import { Canvas } from '../canvas/Canvas';
import { OfferPanel } from '../canvas/OfferPanel';
import { useCanvas } from '../canvas/store';
import { SidePanel } from '../panels/SidePanel';
import { startPlugins } from '../plugins/loader';
import { messageOf, notifyError } from '../ui/notices';
import { Palette } from './Palette';
import { loadRun, loadWorkflow, openEditor } from './session';
import { listenForShortcuts } from './shortcuts';
import { EMPTY_STATE, useEditor } from './store';
import { Toolbar } from './Toolbar';

/** Shows a workflow, or a run on the revision that it began with. */
export function EditorPage({ id, isRun }: { id: string; isRun?: boolean }): ReactNode {
  const [error, setError] = useState<string>();
  const isOpen = useEditor(state => state.id !== '');
  const isEditable = useEditor(state => !state.readOnly);
  const offer = useCanvas(state => state.offer);
  useEffect(() => {
    const closing = new AbortController();
    startEditor(id, isRun, closing.signal).catch(failure => setError(messageOf(failure)));
    return () => {
      closing.abort();
      openEditor(EMPTY_STATE);
    };
  }, [id, isRun]);

  if (error) {
    return (
      <main className="page">
        <p className="error">{error}</p>
      </main>
    );
  }

  if (!isOpen) {
    return null;
  }

  return (
    <main className="editor">
      <Toolbar />
      {isEditable && <Palette />}
      <div className="canvas">
        <Canvas />
      </div>
      <SidePanel />
      {offer && <OfferPanel offer={offer} />}
    </main>
  );
}

/** Loads and shows the workflow or the run, and starts the shortcuts and plugins, which last until the signal is aborted. */
async function startEditor(id: string, isRun: boolean | undefined, closed: AbortSignal): Promise<void> {
  const { state, run } = isRun ? await loadRun(id) : { state: await loadWorkflow(id), run: undefined };
  if (closed.aborted) {
    return;
  }

  openEditor(state, run);
  listenForShortcuts(closed);
  startPlugins(closed).catch(notifyError);
}
