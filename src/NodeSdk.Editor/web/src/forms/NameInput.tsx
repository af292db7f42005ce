import type { KeyboardEvent, ReactNode } from 'react';

/** Edits a name. The change takes effect only when the user leaves the box or presses Enter, so that half a name renames nothing. */
export function NameInput({ label, value, onCommit }: { label: string; value: string; onCommit: (name: string) => void }): ReactNode {
  const commit = (input: HTMLInputElement): void => {
    const name = input.value.trim();

    // The box goes back to the old name, in case the new one is refused.
    input.value = value;
    if (name !== '' && name !== value) {
      onCommit(name);
    }
  };

  return (
    <input
      key={value}
      aria-label={label}
      defaultValue={value}
      spellCheck={false}
      onBlur={event => commit(event.target)}
      onKeyDown={blurOnEnter}
    />
  );
}

function blurOnEnter(event: KeyboardEvent<HTMLInputElement>): void {
  if (event.key === 'Enter') {
    event.currentTarget.blur();
  }
}
