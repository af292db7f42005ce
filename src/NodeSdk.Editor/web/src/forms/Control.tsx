import type { ReactNode } from 'react';
import type { Json } from '../api/types';
import { isSameJson } from '../document/jsonc';
import { isTemplate } from '../document/templates';
import type { ControlProps, ControlSchema } from './formSchema';
import { TextControl } from './TextControl';

/** Shows the control for one value. While the value is a template, that is a text box, whatever the schema asks for. */
export function Control(props: ControlProps): ReactNode {
  switch (isTemplate(props.value) ? 'text' : props.schema['x-control']) {
    case 'switch':
      return <SwitchControl {...props} />;
    case 'select':
      return <SelectControl {...props} />;
    case 'choices':
      return <ChoicesControl {...props} />;
    default:
      return <TextControl {...props} />;
  }
}

function SwitchControl({ id, schema, value, onChange }: ControlProps): ReactNode {
  const isOnByDefault = schema['x-placeholder'] === 'true';
  const isOn = (value ?? isOnByDefault) === true;
  return <input id={id} type="checkbox" role="switch" checked={isOn} onChange={event => onChange(event.target.checked)} />;
}

/** Lets the user choose one option. The first row stands for no value, or for a value that is not among the options. */
function SelectControl({ id, schema, value, onChange }: ControlProps): ReactNode {
  const options = schema['x-options'] ?? [];
  const selectedIndex = options.findIndex(option => isSameJson(option, value));
  const defaultLabel = schema['x-placeholder'] && `Default: ${labelOf(schema['x-placeholder'], schema)}`;
  const isUnlisted = value !== undefined && !options.includes(value);
  return (
    <select id={id} value={selectedIndex} onChange={event => onChange(options[Number(event.target.value)])}>
      <option value={-1}>{isUnlisted ? labelOf(value, schema) : defaultLabel}</option>
      {options.map((option, i) => (
        <option key={i} value={i}>
          {labelOf(option, schema)}
        </option>
      ))}
    </select>
  );
}

/** Lets the user choose any number of options. */
function ChoicesControl({ id, schema, value, onChange }: ControlProps): ReactNode {
  const options = schema['x-options'] ?? [];
  const chosen = Array.isArray(value) ? value : [];
  const toggle = (option: Json): void => onChange(chosen.includes(option) ? chosen.filter(other => other !== option) : [...chosen, option]);
  return (
    <div id={id} role="group">
      {options.map((option, i) => (
        <label key={i} className="choice">
          <input type="checkbox" checked={chosen.includes(option)} onChange={() => toggle(option)} />
          {labelOf(option, schema)}
        </label>
      ))}
    </div>
  );
}

function labelOf(option: Json, schema: ControlSchema): string {
  return typeof option === 'string' ? (schema['x-option-labels']?.[option] ?? option) : JSON.stringify(option);
}
