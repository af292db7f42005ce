import type { ReactNode } from 'react';
import { call, path } from '../api/client';
import type { Extension } from '../api/types';
import { reportingErrors } from '../ui/notices';
import { Badge } from '../ui/parts';
import { useLoad } from '../ui/useLoad';
import { Page } from './Page';

/** Lists the extensions with what each provides and may use, and lets the user switch them on and off. */
export function ExtensionsPage(): ReactNode {
  const { data, error, reload } = useLoad<{ extensions: Extension[] }>('ext/status');
  return (
    <Page title="Extensions" error={error}>
      {data?.extensions.length === 0 && (
        <p className="empty">
          No extension is installed. Add one with <code>nodesdk extension install</code>.
        </p>
      )}
      {data?.extensions.map(extension => (
        <ExtensionCard key={extension.id} extension={extension} onChange={reload} />
      ))}
    </Page>
  );
}

function ExtensionCard({ extension, onChange }: { extension: Extension; onChange: () => void }): ReactNode {
  const { id, name, version, description, state, failure, permissions, nodes, features, services, routes, editorPlugins } = extension;
  const lists = {
    'May use': permissions ?? [],
    Nodes: nodes,
    Features: features,
    Services: services,
    Routes: routes,
    'Editor plugins': editorPlugins,
  };
  const isOff = state === 'disabled';
  const toggle = async (): Promise<void> => {
    await call('POST', path`extensions/${id}/${isOff ? 'enable' : 'disable'}`);
    onChange();
  };

  return (
    <article className="entry" aria-label={name ?? id}>
      <header className="title">
        <h2>
          {name ?? id}{' '}
          <small>
            {id} {version}
          </small>
        </h2>
        <Badge status={state} />
        <button onClick={reportingErrors(toggle)}>{isOff ? 'Enable' : 'Disable'}</button>
      </header>
      <p>{description}</p>
      {failure && <p className="error">{failure}</p>}
      <dl className="values">
        {Object.entries(lists)
          .filter(([, items]) => items.length > 0)
          .map(([title, items]) => (
            <div key={title}>
              <dt>{title}</dt>
              <dd>
                {items.map(item => (
                  <code key={item}>{item}</code>
                ))}
              </dd>
            </div>
          ))}
      </dl>
    </article>
  );
}
