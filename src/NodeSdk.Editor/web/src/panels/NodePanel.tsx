import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Json, NodeType, Schema } from '../api/types';
import { remove } from '../canvas/commands';
import { useMarkers } from '../canvas/markers';
import { select } from '../canvas/store';
import { findType } from '../document/catalog';
import { changeType, renameNodes, unusedId } from '../document/edits';
import { findNode, type GraphNode } from '../document/graph';
import { offeredTypes } from '../document/owner';
import { guardSecrets } from '../editor/secrets';
import { edit, useEditor } from '../editor/store';
import { Fields } from '../forms/Field';
import { NameInput } from '../forms/NameInput';
import { notify } from '../ui/notices';
import { DocsLink, IconButton } from '../ui/parts';
import { ProblemMessages } from '../ui/ProblemMessages';
import { TypeIcon } from '../ui/TypeIcon';
import { IncomingEdges } from './IncomingEdges';
import { LookSection } from './LookSection';
import { ParameterFields } from './ParameterFields';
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

interface Props {
  node: GraphNode;
  /** Undefined if the server has no such type. */
  type?: NodeType;
}

/** Edits the selected node. */
export function NodePanel({ node, type }: Props): ReactNode {
  const problems = useMarkers(markers => markers.problems).filter(problem => problem.node === node.id);
  const fieldNames = Object.keys({ ...type?.parameterSchema.properties, ...node.config });
  const hasField = (field?: string): boolean => fieldNames.some(name => name.toLowerCase() === field?.toLowerCase());
  const isTrigger = type?.kind === 'start';
  return (
    <>
      <header className="title">
        <TypeIcon icon={type?.icon} color={type?.color} />
        <h2>{type?.label ?? node.type}</h2>
        <DocsLink url={type?.docsUrl}>Docs</DocsLink>
        <IconButton icon={Trash2} label="Delete node" onClick={() => remove([node.id])} />
      </header>
      <p className="hint">{type?.description}</p>
      <ProblemMessages problems={problems.filter(problem => !hasField(problem.field))} />
      {isTrigger && <TriggerInfo node={node} />}
      <ParameterFields node={node} type={type} problems={problems} />
      <IdentitySection node={node} type={type} />
      <LookSection node={node} type={type} />
      {type?.kind !== 'annotation' && <details>{isTrigger ? <TriggerSettings node={node} /> : <PolicySettings node={node} />}</details>}
    </>
  );
}

/** Edits a node's label, id and type. */
function IdentitySection({ node, type }: Props): ReactNode {
  const types = offeredTypes(useEditor.getState().root);
  const typeId = type?.id ?? node.type;
  const isOffered = types.some(other => other.id === type?.id);
  return (
    <details open>
      <summary>Node</summary>
      <NodeFields schema={LABEL} node={node} />
      <label className="field">
        Id
        <NameInput label="Id" value={node.id} onCommit={name => rename(node.id, name)} />
      </label>
      <label className="field">
        Type
        <select value={typeId} onChange={event => retype(node.id, findType(event.target.value)!)}>
          {!isOffered && <option>{typeId}</option>}
          {types.map(other => (
            <option key={other.id} value={other.id}>
              {other.label} ({other.id})
            </option>
          ))}
        </select>
      </label>
    </details>
  );
}

function TriggerSettings({ node }: Props): ReactNode {
  return (
    <>
      <summary>Conditions and inputs</summary>
      <NodeFields schema={TRIGGER} node={node} />
    </>
  );
}

function PolicySettings({ node }: Props): ReactNode {
  return (
    <>
      <summary>Order, retry and timeout</summary>
      <div className="field">
        Runs after
        <IncomingEdges to={{ node: node.id, port: '' }} />
      </div>
      <NodeFields schema={POLICY} node={node} />
    </>
  );
}

/** Shows fields for keys of the node itself, as opposed to those of its config. */
function NodeFields({ schema, node }: { schema: Schema; node: GraphNode }): ReactNode {
  const change = (key: string, value: Json | undefined): void =>
    edit(graph => Object.assign(findNode(graph, node.id)!, { [key]: value }), `${node.id}.${key}`);
  return <Fields schema={schema} values={node} onChange={change} />;
}

function rename(id: string, name: string): void {
  const { graph } = useEditor.getState();
  const changesOnlyCase = name.toLowerCase() === id.toLowerCase();
  const isTaken = findNode(graph, name) || (!changesOnlyCase && unusedId(graph, name) !== name);
  if (/[."\\]/.test(name) || isTaken) {
    notify(`An id has no dot, quote or backslash, and is not in use. '${name}' will not do.`);
    return;
  }

  edit(changed => {
    renameNodes(changed, new Map([[id, name]]));
    guardSecrets(changed, [name]);
  });
  select([name]);
}

function retype(id: string, type: NodeType): void {
  let lost: string[] = [];
  edit(graph => {
    lost = changeType(graph, id, type);
  });
  if (lost.length > 0) {
    const list = lost.map(name => `'${name}'`).join(', ');
    notify(`${type.label} has no ${list}, so those settings and wires were removed. Undo brings them back.`);
  }
}
