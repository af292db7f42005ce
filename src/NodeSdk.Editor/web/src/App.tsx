import { Moon, Sun } from 'lucide-react';
import { Component, type ReactNode, useEffect } from 'react';
import { setKey, useLocked } from './api/client';
import { EditorPage } from './editor/EditorPage';
import { ExtensionsPage } from './pages/ExtensionsPage';
import { Page } from './pages/Page';
import { RunsPage } from './pages/RunsPage';
import { VariablesPage } from './pages/VariablesPage';
import { WorkflowsPage } from './pages/WorkflowsPage';
import { fieldOf } from './ui/Dialog';
import { messageOf, Notices } from './ui/notices';
import { humanize, IconButton } from './ui/parts';
import { useRoute } from './ui/router';
import { toggleTheme, useTheme } from './ui/theme';

const PAGES = new Map(
  Object.entries({ workflows: <WorkflowsPage />, runs: <RunsPage />, variables: <VariablesPage />, extensions: <ExtensionsPage /> }),
);

export function App(): ReactNode {
  const [[section, id], theme, isLocked] = [useRoute(), useTheme(), useLocked()];
  const page = PAGES.has(section ?? '') ? section! : 'workflows';
  useEffect(() => {
    document.documentElement.dataset.theme = theme;
    document.title = `${id ?? humanize(page)} · NodeSdk`;
  }, [theme, page, id]);
  return (
    <>
      <header className="masthead">
        <b>NodeSdk</b>
        <nav aria-label="Pages">
          {[...PAGES.keys()].map(name => (
            <a key={name} href={`#/${name}`} aria-current={name === page ? 'page' : undefined}>
              {humanize(name)}
            </a>
          ))}
        </nav>
        <IconButton icon={theme === 'dark' ? Sun : Moon} label={theme === 'dark' ? 'Light theme' : 'Dark theme'} onClick={toggleTheme} />
      </header>
      <Boundary key={`${page}/${id}`}>
        {isLocked ? <SignIn /> : id ? <EditorPage id={id} isRun={page === 'runs'} /> : PAGES.get(page)}
      </Boundary>
      <Notices />
    </>
  );
}

function SignIn(): ReactNode {
  return (
    <Page title="The server asks for its key">
      <p className="hint">
        Open the link that <code>nodesdk serve</code> printed, or give the key from <code>api.key</code> in the data folder. If your
        application has a sign-in of its own, sign in there.
      </p>
      <form className="row" onSubmit={event => (event.preventDefault(), setKey(fieldOf(new FormData(event.currentTarget), 'key').trim()))}>
        <input name="key" type="password" aria-label="API key" required autoFocus pattern="\s*[!-~]+\s*" />
        <button className="primary">Open</button>
      </form>
    </Page>
  );
}

/** A graph that cannot be drawn must not leave a blank page. */
class Boundary extends Component<{ children: ReactNode }, { error?: string }> {
  override state: { error?: string } = {};

  static getDerivedStateFromError(error: unknown): { error: string } {
    return { error: messageOf(error) };
  }

  override render(): ReactNode {
    return this.state.error === undefined ? (
      this.props.children
    ) : (
      <Page title="This page cannot be shown" error={this.state.error}>
        <p>Your unsaved work is kept.</p>
      </Page>
    );
  }
}
