import type { ReactNode } from 'react';
import { type GraphNode, textOf, typeOf } from '../document/graph';
import { useEditor } from '../editor/store';
import { Time } from '../ui/parts';

/** Shows a webhook's address or a schedule's next times, and whether the trigger is listening. */
export function TriggerInfo({ node }: { node: GraphNode }): ReactNode {
  const trigger = useEditor(state => state.saved?.triggers.find(known => known.id === node.id));
  const route = typeOf(node)?.id === 'core:webhook' ? textOf(node.config?.path)?.replace(/^\//, '') : undefined;
  const status = trigger?.active ? 'It is listening, as it was last saved.' : 'It fires once the workflow is saved and active.';
  return (
    <div className="callout">
      {route && (
        <p>
          <b>{textOf(node.config?.method) ?? 'POST'}</b> <code>{new URL(`webhooks/${route}`, location.href).href}</code>
        </p>
      )}
      {trigger?.next && (
        <>
          <b>Next times</b>
          <ul>
            {trigger.next.map(time => (
              <li key={time}>
                <Time at={time} />
              </li>
            ))}
          </ul>
        </>
      )}
      <p className={trigger?.problem ? 'error' : 'hint'}>{trigger?.problem ?? status}</p>
    </div>
  );
}
