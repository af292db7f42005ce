import { path } from '../api/client';
import { messageOf, notify } from '../ui/notices';
import { canvasApi } from './canvasApi';
import { type Events, type Listener, type Registry, type Render, usePlugins } from './registry';

/** What a plugin is given. Each method returns a function that undoes it. */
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

/** One plugin, for as long as a workflow is open. Whatever the plugin throws becomes a notice that names its extension. */
export class PluginInstance {
  private readonly failure = new AbortController();
  /** Aborted when the workflow closes, or when the plugin fails to load, bind or initialize. */
  private readonly stopped: AbortSignal;
  private plugin: Plugin = {};

  private readonly api: EditorApi = {
    canvas: canvasApi,
    addPanel: (title, render) => this.register('panels', { title: String(title), render: this.guardRender(render) }),
    addNodeRenderer: (type, render) => this.register('renderers', { type, render: this.guardRender(render) }),
    on: (event, handle) => this.register('listeners', { event, handle: this.guard(handle) }),
  };

  constructor(
    private readonly extension: string,
    private readonly file: string,
    closed: AbortSignal,
  ) {
    this.stopped = AbortSignal.any([closed, this.failure.signal]);
  }

  /** Loads the plugin's module, and calls its `bind`. */
  async bind(): Promise<void> {
    await this.runPhase(() => this.load());
    await this.runPhase(() => {
      const dispose = this.guard(() => this.plugin?.dispose?.());
      this.stopped.addEventListener('abort', dispose);
      return this.plugin.bind?.(this.api);
    });
  }

  init(): Promise<void> {
    return this.runPhase(() => this.plugin.init?.(this.api));
  }

  private async load(): Promise<void> {
    const folder = path`ext/${this.extension}`;
    const file = this.file.split('/').map(encodeURIComponent).join('/');
    const url = new URL(`${folder}/${file}`, location.href);
    const module = (await import(/* @vite-ignore */ url.href)) as { default: Plugin };
    this.plugin = module.default;
  }

  /** Runs one phase of starting, unless the plugin has stopped. A failure stops it. */
  private async runPhase(work: () => unknown): Promise<void> {
    if (this.stopped.aborted) {
      return;
    }

    try {
      await work();
    } catch (error) {
      this.failure.abort();
      this.reportFailure(error);
    }
  }

  /** Adds an entry to the registry until the plugin stops, and returns a function that removes it sooner. */
  private register<K extends keyof Registry>(list: K, entry: Registry[K][number]): () => void {
    const unregister = (): void => usePlugins.setState(state => ({ [list]: state[list].filter(other => other !== entry) }));
    if (!this.stopped.aborted) {
      usePlugins.setState(state => ({ [list]: [...state[list], entry] }));
    }

    this.stopped.addEventListener('abort', unregister);
    return unregister;
  }

  /** Wraps one of the plugin's callbacks, so that an error in it is reported and does not reach the editor. */
  private guard<A extends unknown[], R>(callback: (...args: A) => R): (...args: A) => R | undefined {
    return (...args) => {
      try {
        return callback(...args);
      } catch (error) {
        this.reportFailure(error);
        return undefined;
      }
    };
  }

  private guardRender(render: Render): Render {
    return (element, argument) => {
      const cleanUp = this.guard(render)(element, argument);
      return typeof cleanUp === 'function' ? this.guard(cleanUp) : undefined;
    };
  }

  private reportFailure(error: unknown): void {
    notify(`The editor plugin of '${this.extension}' failed: ${messageOf(error)}`);
  }
}
