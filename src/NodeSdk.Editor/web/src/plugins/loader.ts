import { get } from '../api/client';
import type { Extension } from '../api/types';
import { selectedIds, useCanvas } from '../canvas/store';
import { useEditor } from '../editor/store';
import { PluginInstance } from './PluginInstance';
import { emit, usePlugins } from './registry';

useEditor.subscribe((state, before) => {
  if (state.graph !== before.graph) {
    emit('change', state.graph);
  }
});

useCanvas.subscribe((state, before) => {
  const hasListeners = usePlugins.getState().listeners.length > 0;
  if (hasListeners && selectedIds(state).join() !== selectedIds(before).join()) {
    emit('selection', selectedIds(state));
  }
});

/** Binds every plugin, then initializes each, and disposes them when the signal is aborted. One that fails does not stop the others. */
export async function startPlugins(closed: AbortSignal): Promise<void> {
  const { extensions } = await get<{ extensions: Extension[] }>('ext/status');
  const plugins = extensions.flatMap(({ id, editorPlugins }) => editorPlugins.map(file => new PluginInstance(id, file, closed)));
  await Promise.all(plugins.map(plugin => plugin.bind()));
  await Promise.all(plugins.map(plugin => plugin.init()));
}
