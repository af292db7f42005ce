import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Json, NodeType, Schema } from '../api/types';
import { remove } from '../canvas/commands';
import { useMarks } from '../canvas/marks';
import { select } from '../canvas/store';
import { findType } from '../document/catalog';
import { changeType, renameNodes, unusedId } from '../document/edits';
import { findNode, type GraphNode } from '../document/graph';
import { offeredTypes } from '../document/owner';
import { guardSecrets } from '../editor/secrets';
import { edit, useEditor } from '../editor/store';
import { Fields, NameInput } from '../forms/Field';
import { notify } from '../ui/notices';
import { DocsLink, IconButton } from '../ui/parts';
import { TypeIcon } from '../ui/TypeIcon';
import { LookSection } from './LookSection';
import { ParameterFields, WireChoice } from './ParameterFields';
import { TriggerInfo } from './TriggerInfo';

const LABEL: Schema = { properties: { label: { type: 'string' } } };

const POLICY: Schema = {
  properties: {
    join: { enum: ['all', 'any'], default: 'all', description: 'Whether every wired port must be live, or one is enough.' },
    timeoutMs: { type: 'integer', 'x-label': 'Timeout in ms' },
    retry: {
      type: 'object',
      properties: {
        maxAttempts: { type: 'integer', default: 3 },
        delayMs: { type: 'integer', default: 0, 'x-label': 'Delay in ms' },
        backoff: { enum: ['fixed', 'exponential'], default: 'fixed' },
      },
    },
  },
};

const TRIGGER: Schema = {
  properties: {
    'x-trigger': {
      type: 'object',
      'x-label': 'Firing',
      properties: {
        when: { description: 'A JSONPath test on the payload.', 'x-placeholder': '$.body.total > 100' },
        inputs: { type: 'object', additionalProperties: {}, description: "A JSONPath for each of the workflow's inputs." },
        session: { type: 'string', description: "A JSONPath for the run's session id." },
      },
    },
  },
};

export function NodePanel({ node, type }: { node: GraphNode; type?: NodeType }): ReactNode {
  const problems = useMarks(marks => marks.problems).filter(problem => problem.node === node.id);
  const isOnField = (field?: string): boolean =>
    Object.keys({ ...type?.parameterSchema.properties, ...node.config }).some(name => name.toLowerCase() === field?.toLowerCase());
  const set = (key: string, value: Json | undefined): void =>
    edit(graph => Object.assign(findNode(graph, node.id)!, { [key]: value }), `${node.id}.${key}`);
  const types = offeredTypes(useEditor.getState().root);
  return (
    <>
      <header className="title">
        <TypeIcon icon={type?.icon} color={type?.color} />
        <h2>{type?.label ?? node.type}</h2>
        <DocsLink url={type?.docsUrl}>Docs</DocsLink>
        <IconButton icon={Trash2} label="Delete node" onClick={() => remove([node.id])} />
      </header>
      <p className="hint">{type?.description}</p>
      {problems
        .filter(problem => !isOnField(problem.field))
        .map((problem, i) => (
          <p key={i} className={problem.severity}>
            {problem.message}
          </p>
        ))}
      {type?.kind === 'start' && <TriggerInfo node={node} />}
      <ParameterFields node={node} type={type} problems={problems} />
      <details open>
        <summary>Node</summary>
        <Fields schema={LABEL} values={node} onChange={set} />
        <label className="field">
          Id
          <NameInput label="Id" value={node.id} onCommit={name => rename(node.id, name)} />
        </label>
        <label className="field">
          Type
          <select value={type?.id ?? node.type} onChange={event => retype(node.id, findType(event.target.value)!)}>
            {!types.some(other => other.id === type?.id) && <option>{type?.id ?? node.type}</option>}
            {types.map(other => (
              <option key={other.id} value={other.id}>
                {other.label} ({other.id})
              </option>
            ))}
          </select>
        </label>
      </details>
      <LookSection node={node} type={type} />
      {type?.kind !== 'annotation' && (
        <details>
          <summary>{type?.kind === 'start' ? 'Conditions and inputs' : 'Order, retry and timeout'}</summary>
          {type?.kind !== 'start' && (
            <div className="field">
              Runs after
              <WireChoice to={{ node: node.id, port: '' }} />
            </div>
          )}
          <Fields schema={type?.kind === 'start' ? TRIGGER : POLICY} values={node} onChange={set} />
        </details>
      )}
    </>
  );
}

function rename(id: string, name: string): void {
  const { graph } = useEditor.getState();
  if (/[."\\]/.test(name) || findNode(graph, name) || (name.toLowerCase() !== id.toLowerCase() && unusedId(graph, name) !== name))
    return notify(`An id has no dot, quote or backslash, and is not in use. '${name}' will not do.`);

  edit(changed => {
    renameNodes(changed, new Map([[id, name]]));
    guardSecrets(changed, [name]);
  });
  select([name]);
}

function retype(id: string, type: NodeType): void {
  let lost: string[] = [];
  edit(graph => (lost = changeType(graph, id, type)));
  if (lost.length > 0)
    notify(
      `${type.label} has no ${lost.map(name => `'${name}'`).join(', ')}, so those settings and wires were removed. Undo brings them back.`,
    );
}
