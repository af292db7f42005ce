import { type ReactNode, useEffect, useState } from 'react';
import { Canvas } from '../canvas/Canvas';
import { OfferPanel } from '../canvas/OfferPanel';
import { useCanvas } from '../canvas/store';
import { SidePanel } from '../panels/SidePanel';
import { startPlugins } from '../plugins/loader';
import { messageOf, report } from '../ui/notices';
import { Palette } from './Palette';
import { loadRun, loadWorkflow, open } from './session';
import { listenForShortcuts } from './shortcuts';
import { BLANK, useEditor } from './store';
import { Toolbar } from './Toolbar';

/** Shows a workflow, or a run on its revision. */
export function EditorPage({ id, isRun }: { id: string; isRun?: boolean }): ReactNode {
  const [error, setError] = useState<string>();
  const [isOpen, isEditable, offer] = [
    useEditor(state => state.id !== ''),
    useEditor(state => !state.readOnly),
    useCanvas(state => state.offer),
  ];
  useEffect(() => {
    const closing = new AbortController();
    (isRun ? loadRun(id) : loadWorkflow(id).then(state => [state] as const))
      .then(([state, run]) => {
        if (closing.signal.aborted) return;

        open(state, run);
        listenForShortcuts(closing.signal);
        startPlugins(closing.signal).catch(report);
      })
      .catch(failure => setError(messageOf(failure)));
    return () => {
      closing.abort();
      open(BLANK);
    };
  }, [id, isRun]);

  return error ? (
    <main className="page">
      <p className="error">{error}</p>
    </main>
  ) : (
    isOpen && (
      <main className="editor">
        <Toolbar />
        {isEditable && <Palette />}
        <div className="canvas">
          <Canvas />
        </div>
        <SidePanel />
        {offer && <OfferPanel offer={offer} />}
      </main>
    )
  );
}
