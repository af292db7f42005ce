import { type ReactNode, useState } from 'react';
import type { Json, Schema } from '../api/types';
import { plainCopy, readLoosely } from '../document/jsonc';
import { MASK } from '../document/secrets';

export interface ControlSchema extends Schema {
  'x-control'?: 'text' | 'number' | 'json' | 'switch' | 'select' | 'choices';
  'x-options'?: Json[];
  /** Whether empty text differs from no value, which stands for a default. */
  'x-may-be-empty'?: boolean;
  /** Whether it is an entry of a list or a map, which stays as empty text when it is cleared. */
  'x-entry'?: boolean;
}

interface Props {
  id: string;
  schema: ControlSchema;
  value: Json | undefined;
  onChange: (value: Json | undefined) => void;
}

export function isTemplate(value: Json | undefined): value is string {
  return typeof value === 'string' && value.includes('{{');
}

/** The control for one value. Any kind gives way to text while it holds a template. */
export function Control(props: Props): ReactNode {
  const { id, schema, value, onChange } = props;
  const options = schema['x-options'] ?? [];
  const labelOf = (option: Json): string =>
    typeof option === 'string' ? (schema['x-option-labels']?.[option] ?? option) : JSON.stringify(option);
  switch (isTemplate(value) ? 'text' : schema['x-control']) {
    case 'switch':
      return (
        <input
          id={id}
          type="checkbox"
          role="switch"
          checked={(value ?? schema['x-placeholder'] === 'true') === true}
          onChange={event => onChange(event.target.checked)}
        />
      );
    case 'select':
      return (
        <select
          id={id}
          value={options.findIndex(option => JSON.stringify(option) === JSON.stringify(value))}
          onChange={event => onChange(options[Number(event.target.value)])}
        >
          <option value={-1}>
            {value !== undefined && !options.includes(value)
              ? labelOf(value)
              : schema['x-placeholder'] && `Default: ${labelOf(schema['x-placeholder'])}`}
          </option>
          {options.map((option, i) => (
            <option key={i} value={i}>
              {labelOf(option)}
            </option>
          ))}
        </select>
      );
    case 'choices': {
      const chosen = Array.isArray(value) ? value : [];
      const toggle = (option: Json): void =>
        onChange(chosen.includes(option) ? chosen.filter(other => other !== option) : [...chosen, option]);
      return (
        <div id={id} role="group">
          {options.map((option, i) => (
            <label key={i} className="choice">
              <input type="checkbox" checked={chosen.includes(option)} onChange={() => toggle(option)} />
              {labelOf(option)}
            </label>
          ))}
        </div>
      );
    }
    default:
      return <TextControl {...props} />;
  }
}

/** For all but a string, what is typed is read as JSON if it is that, and otherwise as text. */
function TextControl({ id, schema, value, onChange }: Props): ReactNode {
  const [kind, isEntry] = [schema['x-control'], schema['x-entry']];
  const read = (text: string): Json | undefined => (text === '' ? undefined : kind === 'text' ? text : readLoosely(text));
  const [isMasked, isEmpty] = [schema['x-secret'] && value === MASK, value === '' && !isEntry];

  // What was typed is kept while it spells the value, so that "1." does not turn into "1".
  const [typed, setTyped] = useState('');
  const spellsValue = [read(typed), plainCopy(read(typed))].some(spelt => JSON.stringify(spelt) === JSON.stringify(value));
  const text = isMasked
    ? ''
    : spellsValue
      ? typed
      : value === undefined || value === ''
        ? ''
        : typeof value === 'string' && read(value) === value
          ? value
          : JSON.stringify(value);
  const common = {
    id,
    value: text,
    spellCheck: false,
    placeholder: isMasked
      ? 'Saved. Type to replace it'
      : isEmpty
        ? 'Empty text'
        : (schema['x-placeholder'] ?? (kind === 'json' ? 'Text or JSON' : undefined)),
    onChange: ({ target }: { target: { value: string } }): void => {
      setTyped(target.value);
      onChange(read(target.value));
    },
  };
  const control =
    schema['x-secret'] && kind !== 'json' ? (
      <input {...common} type={isTemplate(value) ? 'text' : 'password'} autoComplete="new-password" />
    ) : kind === 'number' ? (
      <input {...common} inputMode="decimal" />
    ) : (
      <textarea
        {...common}
        rows={1}
        className={schema['x-secret'] && !isTemplate(value) ? 'secret' : schema['x-multiline'] ? 'multiline' : undefined}
        onKeyDown={event => event.key === 'Enter' && kind === 'text' && !schema['x-multiline'] && event.preventDefault()}
      />
    );

  // An empty field sets nothing, so these values need a button.
  return (
    <>
      {control}
      {(isMasked || isEmpty) && !isEntry && (
        <button type="button" className="link" onClick={() => onChange(undefined)}>
          {isMasked ? 'Remove the secret' : 'Leave it unset'}
        </button>
      )}
      {value === undefined && schema['x-may-be-empty'] && !isEntry && (
        <button type="button" className="link" onClick={() => onChange('')}>
          Use empty text
        </button>
      )}
    </>
  );
}
