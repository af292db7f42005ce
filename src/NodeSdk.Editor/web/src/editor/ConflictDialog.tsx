import type { ReactNode } from 'react';
import type { Workflow } from '../api/types';
import { Dialog, fieldOf, IdField } from '../ui/Dialog';
import { Time } from '../ui/parts';
import { overwrite, revertTo, saveAsCopy } from './session';
import { useEditor } from './store';

/** Asks what to do when a save finds that someone else has saved a newer revision. */
export function ConflictDialog({ newest }: { newest: Workflow }): ReactNode {
  const resolve = async (fields: FormData): Promise<void> => {
    switch (fieldOf(fields, 'choice')) {
      case 'theirs':
        revertTo(newest);
        break;
      case 'mine':
        await overwrite(newest);
        break;
      default:
        await saveAsCopy(fieldOf(fields, 'id'));
    }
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
