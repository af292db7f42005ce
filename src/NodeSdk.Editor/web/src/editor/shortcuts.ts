import { copySelection, FIT, pasteText, removeSelection } from '../canvas/commands';
import { select, useCanvas } from '../canvas/store';
import { attempt } from '../ui/notices';
import { save } from './session';
import { isDirty, redo, undo, useEditor } from './store';

/** `+` stands for Ctrl, or Command. */
const KEYS = new Map<string, () => void>(
  Object.entries({
    '+z': undo,
    '+Z': redo,
    '+y': redo,
    '+a': () => select(useCanvas.getState().items.map(item => item.id)),
    '+d': () => pasteText(copySelection() ?? ''),
    delete: removeSelection,
    backspace: removeSelection,
    escape: () => select([]),
    f: () => void useCanvas.getState().flow?.fitView(FIT),
    '/': () => document.querySelector<HTMLElement>('.palette input')?.focus(),
  }),
);

/** Listens until the signal is aborted. */
export function listenForShortcuts(signal: AbortSignal): void {
  addEventListener(
    'keydown',
    event => {
      const key =
        (event.ctrlKey || event.metaKey ? '+' : '') + (event.shiftKey && event.key.toLowerCase() === 'z' ? 'Z' : event.key.toLowerCase());
      const command =
        key === '+s' ? attempt(async () => isDirty(useEditor.getState()) && save()) : isTyping(event) ? undefined : KEYS.get(key);
      if (command) event.preventDefault();
      command?.();
    },
    { signal },
  );

  const copy = (event: ClipboardEvent): void => {
    const text = isTyping(event) || getSelection()?.toString() ? undefined : copySelection();
    if (text === undefined) return;

    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    if (event.type === 'cut') removeSelection();
  };
  addEventListener('copy', copy, { signal });
  addEventListener('cut', copy, { signal });
  addEventListener('paste', event => isTyping(event) || pasteText(event.clipboardData?.getData('text/plain') ?? ''), { signal });
}

function isTyping({ target }: Event): boolean {
  return target instanceof Element && target.closest('input, textarea, select, dialog, [contenteditable]') !== null;
}
