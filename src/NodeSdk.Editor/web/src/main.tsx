import '@xyflow/react/dist/style.css';
import { createRoot } from 'react-dom/client';
import { setKey } from './api/client';
import { App } from './App';
import './styles/base.css';
import './styles/canvas.css';
import './styles/editor.css';
import './styles/forms.css';

/** Moves the API key from the address to the tab's storage, so that it ends up in no bookmark or shared link. */
function takeKey(): void {
  const key = new URLSearchParams(location.hash.slice(1)).get('key');
  if (key) {
    setKey(key);
    location.replace('#/workflows');
  }
}

takeKey();
addEventListener('hashchange', takeKey);
createRoot(document.getElementById('root')!).render(<App />);
