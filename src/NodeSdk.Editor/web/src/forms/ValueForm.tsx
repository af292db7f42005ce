// The package's index imports a validator that is not installed.
import Form from '@rjsf/core/lib/components/Form.js';
import type { FieldProps, IconButtonProps, RJSFSchema, ValidatorType } from '@rjsf/utils';
import { ArrowDown, ArrowUp, type LucideIcon, Plus, X } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { Json, Schema } from '../api/types';
import { isObject, restoreNumbers } from '../document/jsonc';
import { replaceMasks } from '../document/secrets';
import { askForSecrets } from '../editor/secrets';
import { IconButton } from '../ui/parts';
import { Control, type ControlSchema } from './Control';
import { toFormSchema } from './formSchema';

/** The server checks every value. The usual validator compiles code at run time, which the page's policy forbids. */
const NO_VALIDATOR: ValidatorType = {
  isValid: () => true,
  rawValidation: () => ({}),
  validateFormData: () => ({ errors: [], errorSchema: {} }),
};

/** A default is shown as a placeholder, and never written to the graph. */
const NO_DEFAULTS = { emptyObjectFields: 'skipDefaults', arrayMinItems: { populate: 'never' } } as const;

const FIELDS = { StringField: Leaf };
const TEMPLATES = {
  ButtonTemplates: {
    AddButton: button(Plus, 'Add'),
    RemoveButton: button(X, 'Remove'),
    MoveUpButton: button(ArrowUp, 'Move up'),
    MoveDownButton: button(ArrowDown, 'Move down'),
  },
};

interface Props {
  id: string;
  schema: Schema;
  definitions?: Record<string, Schema>;
  value: Json | undefined;
  onChange: (value: Json | undefined) => void;
}

/** Edits a value of any schema: a list, a map or an object as a nested form, and all else as one control. */
export function ValueForm({ id, schema, definitions, value, onChange }: Props): ReactNode {
  const drawn = useMemo((): ControlSchema => {
    const known = Object.entries(definitions ?? schema.$defs ?? {});
    const references = known.map(([name]) => `#/$defs/${name}`);
    return {
      ...toFormSchema(schema, references),
      title: '',
      description: undefined,
      $defs: Object.fromEntries(known.map(([name, definition]) => [name, toFormSchema(definition, references)])),
    };
  }, [schema, definitions]);
  if (drawn['x-control'] || (value != null && (drawn.type === 'array' ? !Array.isArray(value) : !isObject(value)))) {
    return <Control id={id} schema={{ 'x-control': 'json', ...drawn }} value={value} onChange={onChange} />;
  }

  const take = (changed: Json | undefined): void => {
    const next = Array.isArray(changed)
      ? changed.map((item, i) => item ?? (Array.isArray(value) && i < value.length ? null : drawn.items?.type === 'array' ? [] : {}))
      : changed;
    if (Array.isArray(value) && Array.isArray(next)) {
      movedItems(value, next).forEach(
        i => (next[i] = replaceMasks(next[i], schema.items, definitions, () => (askForSecrets([`item ${i + 1}`]), '')) ?? null),
      );
    }

    // Where there is a default, an empty list or map differs from none.
    onChange(JSON.stringify(next ?? {}).length === 2 && Object.keys(schema.default ?? {}).length === 0 ? undefined : next);
  };

  return (
    <Form<unknown>
      tagName="div"
      idPrefix={id}
      schema={drawn as RJSFSchema}
      formData={value ?? undefined}
      validator={NO_VALIDATOR}
      fields={FIELDS}
      templates={TEMPLATES}
      experimental_defaultFormStateBehavior={NO_DEFAULTS}
      onChange={({ formData }, changed) => changed !== undefined && take(restoreNumbers(formData as Json))}
    >
      <></>
    </Form>
  );
}

function Leaf({ schema, formData, fieldPathId, onChange }: FieldProps<unknown>): ReactNode {
  return (
    <Control
      id={fieldPathId.$id}
      schema={schema as ControlSchema}
      value={restoreNumbers(formData as Json)}
      onChange={value => onChange(value === undefined && 'x-entry' in schema ? '' : value, fieldPathId.path)}
    />
  );
}

/** The indexes of the items that a removal or a swap may have moved. Which of two equal items was removed cannot be told. */
function movedItems(before: Json[], after: Json[]): number[] {
  const isSame = (a: Json | undefined, b: Json | undefined): boolean => JSON.stringify(a) === JSON.stringify(b);
  const indexes = [...after.keys()];
  if (after.length < before.length)
    return indexes.filter(i => after.slice(i).every((item, offset) => isSame(item, before[i + offset + 1])));

  const changed = indexes.filter(i => !isSame(before[i], after[i]));
  return after.length === before.length && changed.length > 1 ? changed : [];
}

function button(icon: LucideIcon, label: string): (props: IconButtonProps) => ReactNode {
  return ({ onClick, disabled }) => <IconButton icon={icon} label={label} disabled={disabled} onClick={onClick} />;
}
