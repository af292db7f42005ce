import { get, path } from '../api/client';
import type { Extension } from '../api/types';
import { selectedIds, useCanvas } from '../canvas/store';
import { useEditor } from '../editor/store';
import { messageOf, notify } from '../ui/notices';
import { canvasApi } from './canvasApi';
import { emit, type Events, type Listener, type Render, usePlugins } from './registry';

interface EditorApi {
  canvas: typeof canvasApi;
  addPanel(title: string, render: Render): () => void;
  addNodeRenderer(type: string, render: Render): () => void;
  on(event: keyof Events, handle: Listener['handle']): () => void;
}

/** The default export of a plugin's module. */
interface Plugin {
  bind?(editor: EditorApi): unknown;
  init?(editor: EditorApi): unknown;
  dispose?(): unknown;
}

type Registry = ReturnType<typeof usePlugins.getState>;

useEditor.subscribe((state, before) => state.graph !== before.graph && emit('change', state.graph));
useCanvas.subscribe(
  (state, before) =>
    usePlugins.getState().listeners.length > 0 &&
    selectedIds(state).join() !== selectedIds(before).join() &&
    emit('selection', selectedIds(state)),
);

/** Binds every plugin, then inits each, and disposes them when the signal is aborted. One that fails is named, and the others go on. */
export async function startPlugins(closed: AbortSignal): Promise<void> {
  const { extensions } = await get<{ extensions: Extension[] }>('ext/status');
  const bound = await Promise.all(extensions.flatMap(({ id, editorPlugins }) => editorPlugins.map(file => bind(id, file, closed))));
  await Promise.all(bound.map(init => init()));
}

/** Gives the function that inits it. */
async function bind(extension: string, file: string, closed: AbortSignal): Promise<() => Promise<void>> {
  const failed = new AbortController();
  const over = AbortSignal.any([closed, failed.signal]);
  const complain = (error: unknown): undefined => void notify(`The editor plugin of '${extension}' failed: ${messageOf(error)}`);
  const guard =
    <A extends unknown[], R>(work: (...args: A) => R) =>
    (...args: A): R | undefined => {
      try {
        return work(...args);
      } catch (error) {
        return complain(error);
      }
    };
  const guardRender =
    (render: Render): Render =>
    (element, argument) => {
      const cleanUp = guard(render)(element, argument);
      return typeof cleanUp === 'function' ? guard(cleanUp) : undefined;
    };
  const add = <K extends keyof Registry>(list: K, entry: Registry[K][number]): (() => void) => {
    const withdraw = (): void => usePlugins.setState(state => ({ [list]: state[list].filter(other => other !== entry) }));
    if (!over.aborted) usePlugins.setState(state => ({ [list]: [...state[list], entry] }));
    over.addEventListener('abort', withdraw);
    return withdraw;
  };
  const phase = async (work: () => unknown): Promise<void> => {
    try {
      if (!over.aborted) await work();
    } catch (error) {
      failed.abort();
      complain(error);
    }
  };

  const api: EditorApi = {
    canvas: canvasApi,
    addPanel: (title, render) => add('panels', { title: String(title), render: guardRender(render) }),
    addNodeRenderer: (type, render) => add('renderers', { type, render: guardRender(render) }),
    on: (event, handle) => add('listeners', { event, handle: guard(handle) }),
  };
  let plugin: Plugin = {};
  await phase(
    async () =>
      ({ default: plugin } = (await import(
        /* @vite-ignore */ new URL(`${path`ext/${extension}`}/${file.split('/').map(encodeURIComponent).join('/')}`, location.href).href
      )) as { default: Plugin }),
  );
  await phase(() => {
    over.addEventListener(
      'abort',
      guard(() => plugin?.dispose?.()),
    );
    return plugin.bind?.(api);
  });
  return () => phase(() => plugin.init?.(api));
}
