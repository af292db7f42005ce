import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { Json } from '../api/types';
import { isSameJson, plainCopy, readLoosely } from '../document/jsonc';
import { MASK } from '../document/secrets';
import { isTemplate } from '../document/templates';
import type { ControlProps, ControlSchema } from './formSchema';

/** Edits a value as text. Unless the value must be a string, what is typed is read as JSON if it is that, and otherwise as text. */
export function TextControl(props: ControlProps): ReactNode {
  return (
    <>
      <TextBox {...props} />
      {!props.schema['x-entry'] && <EmptyValueButton {...props} />}
    </>
  );
}

function TextBox({ id, schema, value, onChange }: ControlProps): ReactNode {
  const [typed, setTyped] = useState('');
  const kind = schema['x-control'];
  const attributes = {
    id,
    value: textToShow(value, typed, schema),
    spellCheck: false,
    placeholder: placeholderOf(value, schema),
    onChange: ({ target }: { target: { value: string } }): void => {
      setTyped(target.value);
      onChange(readText(target.value, schema));
    },
  };

  if (schema['x-secret'] && kind !== 'json') {
    return <input {...attributes} type={isTemplate(value) ? 'text' : 'password'} autoComplete="new-password" />;
  }

  if (kind === 'number') {
    return <input {...attributes} inputMode="decimal" />;
  }

  const preventLineBreak = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && kind === 'text' && !schema['x-multiline']) {
      event.preventDefault();
    }
  };

  return <textarea {...attributes} rows={1} className={classOfTextArea(value, schema)} onKeyDown={preventLineBreak} />;
}

/** Offers the change that typing cannot make. An empty box may stand for no value, for empty text or for a saved secret. */
function EmptyValueButton({ schema, value, onChange }: ControlProps): ReactNode {
  if (isMasked(value, schema) || value === '') {
    return (
      <button type="button" className="link" onClick={() => onChange(undefined)}>
        {value === '' ? 'Leave it unset' : 'Remove the secret'}
      </button>
    );
  }

  if (value === undefined && schema['x-may-be-empty']) {
    return (
      <button type="button" className="link" onClick={() => onChange('')}>
        Use empty text
      </button>
    );
  }

  return null;
}

function readText(text: string, schema: ControlSchema): Json | undefined {
  if (text === '') {
    return undefined;
  }

  return schema['x-control'] === 'text' ? text : readLoosely(text);
}

function textToShow(value: Json | undefined, typed: string, schema: ControlSchema): string {
  if (isMasked(value, schema)) {
    return '';
  }

  // What was typed is kept while it spells the value, so that "1.0" does not turn into "1".
  const typedValue = readText(typed, schema);
  if (isSameJson(typedValue, value) || isSameJson(plainCopy(typedValue), value)) {
    return typed;
  }

  if (value === undefined || value === '') {
    return '';
  }

  // A string is shown without quotes, unless it would then be read as something else.
  return typeof value === 'string' && readText(value, schema) === value ? value : JSON.stringify(value);
}

function placeholderOf(value: Json | undefined, schema: ControlSchema): string | undefined {
  if (isMasked(value, schema)) {
    return 'Saved. Type to replace it';
  }

  if (value === '' && !schema['x-entry']) {
    return 'Empty text';
  }

  return schema['x-placeholder'] ?? (schema['x-control'] === 'json' ? 'Text or JSON' : undefined);
}

function classOfTextArea(value: Json | undefined, schema: ControlSchema): string | undefined {
  if (schema['x-secret'] && !isTemplate(value)) {
    return 'secret';
  }

  return schema['x-multiline'] ? 'multiline' : undefined;
}

function isMasked(value: Json | undefined, schema: ControlSchema): boolean {
  return !!schema['x-secret'] && value === MASK;
}
