import { type ReactNode, useId } from 'react';
import type { Json, JsonObject, Schema } from '../api/types';
import { textOf } from '../document/graph';
import { type Port, portsOf } from '../document/ports';
import type { Problem } from '../document/problems';
import { humanize } from '../ui/parts';
import { ValueForm } from './ValueForm';

interface Props {
  port: Port;
  definitions?: Record<string, Schema>;
  value: Json | undefined;
  /** With none, the field has no control of its own. */
  onChange?: (value: Json | undefined) => void;
  problems?: Problem[];
  /** Buttons beside the label. */
  tools?: (controlId: string) => ReactNode;
  children?: ReactNode;
}

export function Field({
  port: { name, schema, isRequired },
  definitions,
  value,
  onChange,
  problems = [],
  tools,
  children,
}: Props): ReactNode {
  const id = useId();
  const help = [schema.description, schema['x-help']].map(textOf).filter(Boolean).join(' ');
  return (
    <div className="field" data-field={name} data-invalid={problems.length > 0 || undefined}>
      <div className="field-head">
        <label htmlFor={id} className={isRequired ? 'required' : undefined}>
          {textOf(schema['x-label'] ?? schema.title) ?? humanize(name)}
        </label>
        {tools?.(id)}
      </div>
      {children}
      {onChange && <ValueForm id={id} schema={schema} definitions={definitions} value={value} onChange={onChange} />}
      {problems.map((problem, i) => (
        <p key={i} className={problem.severity}>
          {problem.message}
        </p>
      ))}
      {help && <p className="hint">{help}</p>}
    </div>
  );
}

/** A field for each property of an object's schema. */
export function Fields({
  schema,
  values,
  onChange,
}: {
  schema: Schema;
  values: object | undefined;
  onChange: (name: string, value: Json | undefined) => void;
}): ReactNode {
  return portsOf(schema).map(port => (
    <Field
      key={port.name}
      port={port}
      definitions={schema.$defs}
      value={(values as JsonObject | undefined)?.[port.name]}
      onChange={value => onChange(port.name, value)}
    />
  ));
}

/** Text that takes effect when it is left, since half a name must not. */
export function NameInput({ label, value, onCommit }: { label: string; value: string; onCommit: (name: string) => void }): ReactNode {
  const commit = (input: HTMLInputElement): void => {
    const name = input.value.trim();
    input.value = value;
    if (name !== '' && name !== value) onCommit(name);
  };

  return (
    <input
      key={value}
      aria-label={label}
      defaultValue={value}
      spellCheck={false}
      onBlur={event => commit(event.target)}
      onKeyDown={event => event.key === 'Enter' && event.currentTarget.blur()}
    />
  );
}
