// The package's index imports a validator that is not installed.
import Form from '@rjsf/core/lib/components/Form.js';
import type { FieldProps, IconButtonProps, RJSFSchema, ValidatorType } from '@rjsf/utils';
import { ArrowDown, ArrowUp, type LucideIcon, Plus, X } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { Json, Schema } from '../api/types';
import { isObject, isSameJson, restoreNumbers } from '../document/jsonc';
import { replaceMasks } from '../document/secrets';
import { askForSecrets } from '../editor/secrets';
import { IconButton } from '../ui/parts';
import { Control } from './Control';
import { type ControlSchema, toFormSchema } from './formSchema';

/** Accepts every value, since the server checks them. The usual validator compiles code at run time, which the page's policy forbids. */
const NO_VALIDATOR: ValidatorType = {
  isValid: () => true,
  rawValidation: () => ({}),
  validateFormData: () => ({ errors: [], errorSchema: {} }),
};

/** Keeps the form from filling in defaults. A default is shown as a placeholder, and never written to the graph. */
const NO_DEFAULTS = { emptyObjectFields: 'skipDefaults', arrayMinItems: { populate: 'never' } } as const;

/** The form's schema calls every single value a string, so that this one field draws them all. */
const FIELDS = { StringField: ControlField };

const BUTTONS = {
  ButtonTemplates: {
    AddButton: formButton(Plus, 'Add'),
    RemoveButton: formButton(X, 'Remove'),
    MoveUpButton: formButton(ArrowUp, 'Move up'),
    MoveDownButton: formButton(ArrowDown, 'Move down'),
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
  const formSchema = useMemo(() => toFormSchema(schema, definitions), [schema, definitions]);

  // A value that the form cannot show, such as a template in place of a list, is edited as JSON.
  const hasExpectedShape = formSchema.type === 'array' ? Array.isArray(value) : isObject(value);
  if (formSchema['x-control'] || (value != null && !hasExpectedShape)) {
    return <Control id={id} schema={{ 'x-control': 'json', ...formSchema }} value={value} onChange={onChange} />;
  }

  const onFormChange = ({ formData }: { formData?: unknown }, changedFieldId?: string): void => {
    // The form also reports changes that the user did not make, and those name no field.
    if (changedFieldId === undefined) {
      return;
    }

    let changed = restoreNumbers(formData as Json);
    if (Array.isArray(changed)) {
      const oldItems = Array.isArray(value) ? value : [];
      changed = fillNewItems(changed, oldItems.length, formSchema);
      clearMovedSecrets(oldItems, changed, schema.items, definitions);
    }

    // An empty list or map is written only where it differs from the default.
    const hasDefault = Object.keys(schema.default ?? {}).length > 0;
    onChange(isEmpty(changed) && !hasDefault ? undefined : changed);
  };

  return (
    <Form<unknown>
      tagName="div"
      idPrefix={id}
      schema={formSchema as RJSFSchema}
      formData={value ?? undefined}
      validator={NO_VALIDATOR}
      fields={FIELDS}
      templates={BUTTONS}
      experimental_defaultFormStateBehavior={NO_DEFAULTS}
      onChange={onFormChange}
    >
      <></>
    </Form>
  );
}

/** Adapts `Control` to the form library. */
function ControlField({ schema, formData, fieldPathId, onChange }: FieldProps<unknown>): ReactNode {
  return (
    <Control
      id={fieldPathId.$id}
      schema={schema as ControlSchema}
      value={restoreNumbers(formData as Json)}
      onChange={value => onChange(value === undefined && 'x-entry' in schema ? '' : value, fieldPathId.path)}
    />
  );
}

function isEmpty(container: Json | undefined): boolean {
  return container == null || isSameJson(container, []) || isSameJson(container, {});
}

/** Puts an empty list or object in place of each item that the form has added without a value. */
function fillNewItems(items: Json[], oldCount: number, listSchema: Schema): Json[] {
  const emptyItem = (): Json => (listSchema.items?.type === 'array' ? [] : {});
  return items.map((item, i) => (item === null && i >= oldCount ? emptyItem() : item));
}

/** Empties the masked secrets of the items that have moved, where they would stand for another item's, and asks for them again. */
function clearMovedSecrets(before: Json[], after: Json[], itemSchema: Schema | undefined, definitions: Schema['$defs']): void {
  for (const i of movedIndexes(before, after)) {
    const clear = (): string => {
      askForSecrets([`item ${i + 1}`]);
      return '';
    };

    after[i] = replaceMasks(after[i], itemSchema, definitions, clear) ?? null;
  }
}

/** Returns the indexes of the items that a removal or a swap may have moved. Of two equal items, either may be the one that was removed. */
function movedIndexes(before: Json[], after: Json[]): number[] {
  const indexes = [...after.keys()];
  if (after.length < before.length) {
    const isShiftedFrom = (start: number): boolean => after.slice(start).every((item, i) => isSameJson(item, before[start + i + 1]));
    return indexes.filter(isShiftedFrom);
  }

  const changed = indexes.filter(i => !isSameJson(before[i], after[i]));
  return after.length === before.length && changed.length > 1 ? changed : [];
}

function formButton(icon: LucideIcon, label: string): (props: IconButtonProps) => ReactNode {
  return ({ onClick, disabled }) => <IconButton icon={icon} label={label} disabled={disabled} onClick={onClick} />;
}
