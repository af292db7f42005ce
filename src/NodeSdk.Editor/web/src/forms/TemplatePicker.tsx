import { Braces } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, type SyntheticEvent, useState } from 'react';
import { path } from '../api/client';
import type { Json, Schema, Variable } from '../api/types';
import { useMarkers } from '../canvas/markers';
import { useCanvas } from '../canvas/store';
import { findNode, type GraphNode, INPUTS, nodesOf, typeOf } from '../document/graph';
import { isObject } from '../document/jsonc';
import { describeType, ERROR_PORT, outputPortsOf, type Port } from '../document/ports';
import { pathStep } from '../document/templates';
import { upstreamOf } from '../document/wiring';
import { useEditor } from '../editor/store';
import { IconButton } from '../ui/parts';
import { useLoad } from '../ui/useLoad';

/** A value that a template can read. */
interface Source {
  label: string;
  path: string;
  schema: Schema;
  definitions?: Record<string, Schema>;
  /** What it held in the run that is shown. */
  sample?: Json;
}

interface SourceTreeProps {
  source: Source;
  onPick: (path: string) => void;
  isRoot?: boolean;
  startsOpen?: boolean;
}

const ROOTS_OPEN_AT_FIRST = 3;

/** Shows a button that opens a tree of the values that a node's templates can read. */
export function TemplatePicker({ node, onPick }: { node: string; onPick: (template: string) => void }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const pick = (pickedPath: string): void => {
    setOpen(false);
    onPick(`{{ ${pickedPath} }}`);
  };

  const closeOnEscape = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') {
      setOpen(false);
    }
  };

  return (
    <>
      <IconButton icon={Braces} label="Insert a value" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)} />
      {isOpen && (
        <div className="picker" onKeyDown={closeOnEscape}>
          <Roots node={node} onPick={pick} />
        </div>
      )}
    </>
  );
}

function Roots({ node, onPick }: { node: string; onPick: (path: string) => void }): ReactNode {
  const roots = useRootSources(node);
  if (roots.length === 0) {
    return <p className="hint">Nothing is upstream yet. Wire a node to this one, or add an input.</p>;
  }

  return roots.map((source, i) => (
    <SourceTree key={source.path} source={source} onPick={onPick} isRoot startsOpen={i < ROOTS_OPEN_AT_FIRST} />
  ));
}

function SourceTree({ source, onPick, isRoot, startsOpen }: SourceTreeProps): ReactNode {
  const [isOpen, setOpen] = useState(startsOpen);
  const children = childrenOf(source);
  const title = isRoot ? (
    <b>{source.label}</b>
  ) : (
    <button type="button" title={source.path} onClick={() => onPick(source.path)}>
      {source.label} <small>{describeType(source.schema)}</small>
    </button>
  );
  if (children.length === 0) {
    return <div className="leaf">{title}</div>;
  }

  // React also passes on the toggle events of the nested trees.
  const toggle = (event: SyntheticEvent<HTMLDetailsElement>): void => {
    if (event.target === event.currentTarget) {
      setOpen(event.currentTarget.open);
    }
  };

  return (
    <details open={isOpen} onToggle={toggle}>
      <summary>{title}</summary>
      {isOpen && children.map(child => <SourceTree key={child.path} source={child} onPick={onPick} />)}
    </details>
  );
}

/** Returns those of the inputs, the upstream nodes, the trigger and the variables that have something to read. */
function useRootSources(nodeId: string): Source[] {
  const { graph, root, id, saved } = useEditor();
  const { calls } = useMarkers();
  const variables = useLoad<{ variables: Variable[] }>(saved && path`workflows/${id}/variables`).data?.variables ?? [];
  const inputsItem = useCanvas(state => state.items.find(item => item.id === INPUTS));
  const lastOutputsOf = (node: GraphNode): Json | undefined => calls.get(node.id)?.at(-1)?.outputs;

  // The last port of the inputs is the one that adds another.
  const inputs = inputsItem?.data.sources.slice(0, -1) ?? [];
  const upstream = [...upstreamOf(graph, nodeId)].flatMap(name => findNode(graph, name) ?? []);
  const triggers = nodesOf(root).filter(node => typeOf(node)?.kind === 'start');
  const roots: Source[] = [
    { label: 'Inputs', path: 'inputs', schema: schemaOf(inputs) },
    ...upstream.map(node => ({
      label: node.id,
      path: `nodes${pathStep(node.id)}`,
      schema: schemaOf([...outputPortsOf(node), ERROR_PORT]),
      definitions: typeOf(node)?.outputSchema.$defs,
      sample: lastOutputsOf(node),
    })),
    {
      label: 'Trigger',
      path: 'trigger',
      schema: schemaOf(triggers.flatMap(outputPortsOf)),
      sample: triggers.map(lastOutputsOf).find(Boolean),
    },
    { label: 'Variables', path: 'vars', schema: schemaOf(variables.map(({ name, type }) => ({ name, schema: { type } }))) },
  ];
  return roots.filter(source => childrenOf(source).length > 0);
}

function schemaOf(ports: Port[]): Schema {
  return { properties: Object.fromEntries(ports.map(port => [port.name, port.schema])) };
}

/** Returns the first item of a list, or the members of an object, as far as the schema or the sample shows them. */
function childrenOf(source: Source): Source[] {
  const { definitions, sample } = source;
  const reference = (source.schema.anyOf?.find(option => option.$ref) ?? source.schema).$ref;
  const schema = definitions?.[reference?.split('/').at(-1) ?? ''] ?? source.schema;
  if (schema.items || Array.isArray(sample)) {
    const firstItem = Array.isArray(sample) ? sample[0] : undefined;
    return [{ label: 'first item', path: `${source.path}[0]`, schema: schema.items ?? {}, definitions, sample: firstItem }];
  }

  const members = isObject(sample) ? sample : {};
  return Object.keys({ ...schema.properties, ...members }).map(name => ({
    label: name,
    path: source.path + pathStep(name),
    schema: schema.properties?.[name] ?? {},
    definitions,
    sample: members[name],
  }));
}
