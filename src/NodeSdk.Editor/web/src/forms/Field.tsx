import { type ReactNode, useId } from 'react';
import type { Json, JsonObject, Schema } from '../api/types';
import { textOf } from '../document/graph';
import { type Port, portsOf } from '../document/ports';
import type { Problem } from '../document/problems';
import { humanize } from '../ui/parts';
import { ProblemMessages } from '../ui/ProblemMessages';
import { ValueForm } from './ValueForm';

interface FieldProps {
  port: Port;
  definitions?: Record<string, Schema>;
  value: Json | undefined;
  /** Without this, the field has no control of its own. */
  onChange?: (value: Json | undefined) => void;
  problems?: Problem[];
  /** Renders the buttons beside the label. */
  tools?: (controlId: string) => ReactNode;
  children?: ReactNode;
}

interface FieldsProps {
  schema: Schema;
  values: object | undefined;
  onChange: (name: string, value: Json | undefined) => void;
}

/** Shows one value with its label, its control, its problems and its help. */
export function Field({ port, definitions, value, onChange, problems = [], tools, children }: FieldProps): ReactNode {
  const { name, schema, isRequired } = port;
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
      <ProblemMessages problems={problems} />
      {help && <p className="hint">{help}</p>}
    </div>
  );
}

/** Shows a field for each property of an object's schema. */
export function Fields({ schema, values, onChange }: FieldsProps): ReactNode {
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
