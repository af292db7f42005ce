import { type FormEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { messageOf } from './notices';

interface Props {
  title: string;
  /** The label of the main button. */
  action: string;
  /** Runs when the main button is pressed. If it fails, the dialog stays open and shows the error. */
  onSubmit: (fields: FormData) => Promise<unknown>;
  onClose: () => void;
  children: ReactNode;
}

/** Shows a form in a modal dialog. */
export function Dialog({ title, action, onSubmit, onClose, children }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [error, setError] = useState<string>();
  useEffect(() => dialog.current?.showModal(), []);
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    onSubmit(new FormData(event.currentTarget)).then(onClose, failure => setError(messageOf(failure)));
  };

  return (
    <dialog ref={dialog} onClose={onClose} aria-label={title}>
      <form onSubmit={submit}>
        <h2>{title}</h2>
        {children}
        {error && (
          <p className="error" role="alert">
            {error}
          </p>
        )}
        <footer>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button className="primary">{action}</button>
        </footer>
      </form>
    </dialog>
  );
}

/** Asks for a workflow's id, as the form field `id`. */
export function IdField({ initial }: { initial?: string }): ReactNode {
  return (
    <label>
      Id
      <input
        name="id"
        required
        defaultValue={initial}
        pattern="[\p{L}\p{N}][\p{L}\p{N} ._\-]*"
        title="Letters, digits, spaces, dots, underscores and hyphens"
      />
    </label>
  );
}

/** Returns the text of a form field, or empty text if there is no such field. */
export function fieldOf(fields: FormData, name: string): string {
  const value = fields.get(name);
  return typeof value === 'string' ? value : '';
}
