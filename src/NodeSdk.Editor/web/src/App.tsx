import { Moon, Sun } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { useLocked } from './api/client';
import { EditorPage } from './editor/EditorPage';
import { ErrorBoundary } from './pages/ErrorBoundary';
import { ExtensionsPage } from './pages/ExtensionsPage';
import { RunsPage } from './pages/RunsPage';
import { SignInPage } from './pages/SignInPage';
import { VariablesPage } from './pages/VariablesPage';
import { WorkflowsPage } from './pages/WorkflowsPage';
import { Notices } from './ui/notices';
import { humanize, IconButton } from './ui/parts';
import { useRoute } from './ui/router';
import { toggleTheme, useTheme } from './ui/theme';

const PAGES = new Map(
  Object.entries({ workflows: <WorkflowsPage />, runs: <RunsPage />, variables: <VariablesPage />, extensions: <ExtensionsPage /> }),
);

/** Shows the navigation bar, and below it the page that the address names. */
export function App(): ReactNode {
  const [section = '', id] = useRoute();
  const theme = useTheme();
  const page = PAGES.has(section) ? section : 'workflows';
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
      <ErrorBoundary key={`${page}/${id}`}>
        <CurrentPage page={page} id={id} />
      </ErrorBoundary>
      <Notices />
    </>
  );
}

function CurrentPage({ page, id }: { page: string; id?: string }): ReactNode {
  const isLocked = useLocked();
  if (isLocked) {
    return <SignInPage />;
  }

  return id ? <EditorPage id={id} isRun={page === 'runs'} /> : PAGES.get(page);
}
