import type { FormEvent, ReactNode } from 'react';
import { setKey } from '../api/client';
import { fieldOf } from '../ui/Dialog';
import { Page } from './Page';

/** Asks for the API key, after the server has refused a request. */
export function SignInPage(): ReactNode {
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    setKey(fieldOf(new FormData(event.currentTarget), 'key').trim());
  };

  return (
    <Page title="The server asks for its key">
      <p className="hint">
        Open the link that <code>nodesdk serve</code> printed, or give the key from <code>api.key</code> in the data folder. If your
        application has a sign-in of its own, sign in there.
      </p>
      <form className="row" onSubmit={submit}>
        <input name="key" type="password" aria-label="API key" required autoFocus pattern="\s*[!-~]+\s*" />
        <button className="primary">Open</button>
      </form>
    </Page>
  );
}
