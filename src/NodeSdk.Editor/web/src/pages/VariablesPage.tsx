import { Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { path, send } from '../api/client';
import type { Variable, WorkflowSummary } from '../api/types';
import { readLoosely } from '../document/jsonc';
import { show } from '../runs/calls';
import { Dialog, fieldOf } from '../ui/Dialog';
import { IconButton } from '../ui/parts';
import { useLoad } from '../ui/useLoad';
import { Page, Table } from './Page';

const TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array'];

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

function Entries({ noun, route, hint }: { noun: 'variable' | 'credential'; route: string; hint: string }): ReactNode {
  const { data, error, reload } = useLoad<Record<string, Partial<Variable>[]>>(route);
  const [edited, setEdited] = useState<Partial<Variable>>();
  const [doomed, setDoomed] = useState<string>();
  const isVariable = noun === 'variable';
  const change = (method: string, name: string, body?: object): Promise<void> => send(method, route + path`/${name}`, body).then(reload);
  const save = async (fields: FormData): Promise<void> => {
    const [name, type, text] = [fieldOf(fields, 'name'), fieldOf(fields, 'type') || 'string', fieldOf(fields, 'value')];
    if (!edited?.name && data?.[`${noun}s`]?.some(entry => entry.name === name))
      throw new Error(`There is a ${noun} '${name}' already. Edit it, or choose another name.`);

    await change('PUT', name, {
      value: type === 'string' ? text : readLoosely(text),
      ...(isVariable && { type, sensitive: fields.has('sensitive') }),
    });
  };

  const rows = data?.[`${noun}s`]?.map(entry => (
    <tr key={entry.name}>
      <td>{entry.name}</td>
      <td>{entry.type}</td>
      <td>
        <code>{isVariable ? show(entry.value) : '***'}</code>
      </td>
      <td>
        <IconButton icon={Pencil} label={`Edit ${entry.name}`} onClick={() => setEdited(entry)} />
        <IconButton icon={Trash2} label={`Delete ${entry.name}`} onClick={() => setDoomed(entry.name)} />
      </td>
    </tr>
  ));
  const isHidden = !isVariable || edited?.sensitive;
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
          {isVariable && (
            <label>
              Type
              <select name="type" defaultValue={edited.type}>
                {TYPES.map(type => (
                  <option key={type}>{type}</option>
                ))}
              </select>
            </label>
          )}
          <label>
            Value
            {isHidden ? (
              <input name="value" type="password" required autoComplete="new-password" />
            ) : (
              <textarea name="value" rows={1} defaultValue={show(edited.value)} />
            )}
          </label>
          {isVariable && (
            <label className="choice">
              <input type="checkbox" name="sensitive" defaultChecked={edited.sensitive} />
              Sensitive: encrypted, and masked everywhere
            </label>
          )}
        </Dialog>
      )}
      {doomed && (
        <Dialog title={`Delete ${doomed}?`} action="Delete" onSubmit={() => change('DELETE', doomed)} onClose={() => setDoomed(undefined)}>
          <p>Nodes that read it will fail.</p>
        </Dialog>
      )}
    </section>
  );
}
