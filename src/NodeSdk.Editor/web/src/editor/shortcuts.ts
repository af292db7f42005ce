import { copySelection, FIT_VIEW, pasteText, removeSelection } from '../canvas/commands';
import { select, useCanvas } from '../canvas/store';
import { reportingErrors } from '../ui/notices';
import { save } from './session';
import { isDirty, redo, undo, useEditor } from './store';

/** The shortcuts that work while the user is not typing in a field. `+` stands for Ctrl or Command, and `Z` for Shift and Z. */
const COMMANDS = new Map<string, () => void>(
  Object.entries({
    '+z': undo,
    '+Z': redo,
    '+y': redo,
    '+a': () => select(useCanvas.getState().items.map(item => item.id)),
    '+d': () => pasteText(copySelection() ?? ''),
    delete: removeSelection,
    backspace: removeSelection,
    escape: () => select([]),
    f: () => void useCanvas.getState().flow?.fitView(FIT_VIEW),
    '/': () => document.querySelector<HTMLElement>('.palette input')?.focus(),
  }),
);

/** Listens for the keyboard's shortcuts and for the clipboard, until the signal is aborted. */
export function listenForShortcuts(signal: AbortSignal): void {
  addEventListener('keydown', onKeyDown, { signal });
  addEventListener('copy', onCopyOrCut, { signal });
  addEventListener('cut', onCopyOrCut, { signal });
  addEventListener('paste', onPaste, { signal });
}

function onKeyDown(event: KeyboardEvent): void {
  const command = findCommand(event);
  if (command) {
    event.preventDefault();
    command();
  }
}

function findCommand(event: KeyboardEvent): (() => void) | undefined {
  const modifier = event.ctrlKey || event.metaKey ? '+' : '';
  const key = event.key.toLowerCase();
  const shortcut = modifier + (event.shiftKey && key === 'z' ? 'Z' : key);

  // Saving works in a field too.
  if (shortcut === '+s') {
    return reportingErrors(saveChanges);
  }

  return isTyping(event) ? undefined : COMMANDS.get(shortcut);
}

async function saveChanges(): Promise<void> {
  if (isDirty(useEditor.getState())) {
    await save();
  }
}

function onCopyOrCut(event: ClipboardEvent): void {
  const hasSelectedText = !!getSelection()?.toString();
  if (isTyping(event) || hasSelectedText) {
    return;
  }

  const text = copySelection();
  if (text === undefined) {
    return;
  }

  event.clipboardData?.setData('text/plain', text);
  event.preventDefault();
  if (event.type === 'cut') {
    removeSelection();
  }
}

function onPaste(event: ClipboardEvent): void {
  if (!isTyping(event)) {
    pasteText(event.clipboardData?.getData('text/plain') ?? '');
  }
}

function isTyping({ target }: Event): boolean {
  return target instanceof Element && target.closest('input, textarea, select, dialog, [contenteditable]') !== null;
}
