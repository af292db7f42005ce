import { Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { path, send } from '../api/client';
import { JSON_TYPES, type Variable, type WorkflowSummary } from '../api/types';
import { readLoosely } from '../document/jsonc';
import { MASK } from '../document/secrets';
import { displayText } from '../runs/calls';
import { Dialog, fieldOf } from '../ui/Dialog';
import { IconButton } from '../ui/parts';
import { useLoad } from '../ui/useLoad';
import { Page, Table } from './Page';

/** A variable, or a credential, which has only a name. A new one has nothing yet. */
type Entry = Partial<Variable>;

/** Edits the variables of one workflow, and the credentials that all workflows share. */
export function VariablesPage(): ReactNode {
  const { data, error } = useLoad<{ workflows: WorkflowSummary[] }>('workflows');
  const [chosen, setChosen] = useState<string>();
  const workflow = chosen ?? data?.workflows[0]?.id;
  const choice = (
    <select aria-label="Workflow" value={workflow} onChange={event => setChosen(event.target.value)}>
      {data?.workflows.map(({ id }) => (
        <option key={id}>{id}</option>
      ))}
    </select>
  );
  return (
    <Page title="Variables" error={error} tools={workflow && choice}>
      {workflow && (
        <Entries
          noun="variable"
          route={path`workflows/${workflow}/variables`}
          hint={`The nodes of '${workflow}' read these as {{ vars.name }}.`}
        />
      )}
      <h2>Credentials</h2>
      <Entries
        noun="credential"
        route="credentials"
        hint="All workflows share these, through the Credential node. A value is never shown again."
      />
    </Page>
  );
}

/** Lists the variables or the credentials at a route of the API, with the dialogs that add, change and delete them. */
function Entries({ noun, route, hint }: { noun: 'variable' | 'credential'; route: string; hint: string }): ReactNode {
  const { data, error, reload } = useLoad<Record<string, Entry[]>>(route);
  const [edited, setEdited] = useState<Entry>();
  const [nameToDelete, setNameToDelete] = useState<string>();
  const entries = data?.[`${noun}s`];
  const isVariable = noun === 'variable';

  const save = async (fields: FormData): Promise<void> => {
    const name = fieldOf(fields, 'name');
    const isNew = !edited?.name;
    if (isNew && entries?.some(entry => entry.name === name)) {
      throw new Error(`There is a ${noun} '${name}' already. Edit it, or choose another name.`);
    }

    await send('PUT', route + path`/${name}`, isVariable ? readVariable(fields) : { value: fieldOf(fields, 'value') });
    reload();
  };

  const remove = async (name: string): Promise<void> => {
    await send('DELETE', route + path`/${name}`);
    reload();
  };

  const rows = entries?.map(entry => (
    <tr key={entry.name}>
      <td>{entry.name}</td>
      <td>{entry.type}</td>
      <td>
        <code>{isVariable ? displayText(entry.value) : MASK}</code>
      </td>
      <td>
        <IconButton icon={Pencil} label={`Edit ${entry.name}`} onClick={() => setEdited(entry)} />
        <IconButton icon={Trash2} label={`Delete ${entry.name}`} onClick={() => setNameToDelete(entry.name)} />
      </td>
    </tr>
  ));
  return (
    <section>
      <header className="title">
        <p className={error ? 'error' : 'hint'}>{error ?? hint}</p>
        <button onClick={() => setEdited({})}>New {noun}</button>
      </header>
      <Table columns={['Name', isVariable ? 'Type' : ' ', 'Value', '']} rows={rows} empty={`There is no ${noun} yet.`} />
      {edited && (
        <Dialog title={edited.name ?? `New ${noun}`} action="Save" onSubmit={save} onClose={() => setEdited(undefined)}>
          <label>
            Name
            <input name="name" required readOnly={!!edited.name} defaultValue={edited.name} />
          </label>
          {isVariable ? <VariableFields variable={edited} /> : <ValueField isSecret />}
        </Dialog>
      )}
      {nameToDelete && (
        <Dialog
          title={`Delete ${nameToDelete}?`}
          action="Delete"
          onSubmit={() => remove(nameToDelete)}
          onClose={() => setNameToDelete(undefined)}
        >
          <p>Nodes that read it will fail.</p>
        </Dialog>
      )}
    </section>
  );
}

function VariableFields({ variable }: { variable: Entry }): ReactNode {
  return (
    <>
      <label>
        Type
        <select name="type" defaultValue={variable.type}>
          {JSON_TYPES.map(type => (
            <option key={type}>{type}</option>
          ))}
        </select>
      </label>
      <ValueField isSecret={variable.sensitive} initial={displayText(variable.value)} />
      <label className="choice">
        <input type="checkbox" name="sensitive" defaultChecked={variable.sensitive} />
        Sensitive: encrypted, and masked everywhere
      </label>
    </>
  );
}

function ValueField({ isSecret, initial }: { isSecret?: boolean; initial?: string }): ReactNode {
  return (
    <label>
      Value
      {isSecret ? (
        <input name="value" type="password" required autoComplete="new-password" />
      ) : (
        <textarea name="value" rows={1} defaultValue={initial} />
      )}
    </label>
  );
}

function readVariable(fields: FormData): Omit<Variable, 'name'> {
  const type = fieldOf(fields, 'type');
  const text = fieldOf(fields, 'value');
  return { value: type === 'string' ? text : readLoosely(text), type, sensitive: fields.has('sensitive') };
}
