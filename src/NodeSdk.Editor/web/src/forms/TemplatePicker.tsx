import { Braces } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { path } from '../api/client';
import type { Json, Schema, Variable } from '../api/types';
import { useMarks } from '../canvas/marks';
import { useCanvas } from '../canvas/store';
import { findNode, INPUTS, nodesOf, typeOf } from '../document/graph';
import { isObject } from '../document/jsonc';
import { describe, ERROR, type Port, resultsOf } from '../document/ports';
import { pathStep } from '../document/templates';
import { upstreamOf } from '../document/wiring';
import { useEditor } from '../editor/store';
import { IconButton } from '../ui/parts';
import { useLoad } from '../ui/useLoad';

/** A place that a template can name. The sample is its value in the run that is shown. */
interface Place {
  label: string;
  path: string;
  schema: Schema;
  definitions?: Record<string, Schema>;
  sample?: Json;
}

export function TemplatePicker({ node, onPick }: { node: string; onPick: (template: string) => void }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const pick = (picked: string): void => {
    setOpen(false);
    onPick(`{{ ${picked} }}`);
  };

  return (
    <>
      <IconButton icon={Braces} label="Insert a value" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)} />
      {isOpen && (
        <div className="picker" onKeyDown={event => event.key === 'Escape' && setOpen(false)}>
          <Roots node={node} onPick={pick} />
        </div>
      )}
    </>
  );
}

function Roots({ node, onPick }: { node: string; onPick: (path: string) => void }): ReactNode {
  const [{ graph, root, id, saved }, { calls }] = [useEditor(), useMarks()];
  const variables = useLoad<{ variables: Variable[] }>(saved && path`workflows/${id}/variables`).data?.variables ?? [];
  const inputs = useCanvas(state => state.items.find(item => item.id === INPUTS))?.data.sources.slice(0, -1) ?? [];
  const objectOf = (ports: Port[]): Schema => ({ properties: Object.fromEntries(ports.map(port => [port.name, port.schema])) });
  const triggers = nodesOf(root).filter(other => typeOf(other)?.kind === 'start');
  const roots: Place[] = [
    { label: 'Inputs', path: 'inputs', schema: objectOf(inputs) },
    ...[...upstreamOf(graph, node)]
      .flatMap(name => findNode(graph, name) ?? [])
      .map(source => ({
        label: source.id,
        path: `nodes${pathStep(source.id)}`,
        schema: objectOf([...resultsOf(source), ERROR]),
        definitions: typeOf(source)?.outputSchema.$defs,
        sample: calls.get(source.id)?.at(-1)?.outputs,
      })),
    {
      label: 'Trigger',
      path: 'trigger',
      schema: objectOf(triggers.flatMap(resultsOf)),
      sample: triggers.map(trigger => calls.get(trigger.id)?.at(-1)?.outputs).find(Boolean),
    },
    { label: 'Variables', path: 'vars', schema: objectOf(variables.map(({ name, type }) => ({ name, schema: { type } }))) },
  ].filter(place => childrenOf(place).length > 0);
  return roots.length === 0 ? (
    <p className="hint">Nothing is upstream yet. Wire a node to this one, or add an input.</p>
  ) : (
    roots.map((place, i) => <Branch key={place.path} place={place} onPick={onPick} isRoot opens={i < 3} />)
  );
}

function Branch({
  place,
  onPick,
  isRoot,
  opens,
}: {
  place: Place;
  onPick: (path: string) => void;
  isRoot?: boolean;
  opens?: boolean;
}): ReactNode {
  const [isOpen, setOpen] = useState(opens);
  const children = childrenOf(place);
  const title = isRoot ? (
    <b>{place.label}</b>
  ) : (
    <button type="button" title={place.path} onClick={() => onPick(place.path)}>
      {place.label} <small>{describe(place.schema)}</small>
    </button>
  );
  return children.length === 0 ? (
    <div className="leaf">{title}</div>
  ) : (
    <details open={isOpen} onToggle={event => event.target === event.currentTarget && setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && children.map(child => <Branch key={child.path} place={child} onPick={onPick} />)}
    </details>
  );
}

function childrenOf({ path: start, schema: given, definitions, sample }: Place): Place[] {
  const reference = (given.anyOf?.find(option => option.$ref) ?? given).$ref;
  const schema = definitions?.[reference?.split('/').at(-1) ?? ''] ?? given;
  if (schema.items || Array.isArray(sample))
    return [
      {
        label: 'first item',
        path: `${start}[0]`,
        schema: schema.items ?? {},
        definitions,
        sample: Array.isArray(sample) ? sample[0] : undefined,
      },
    ];

  const members = isObject(sample) ? sample : {};
  return Object.keys({ ...schema.properties, ...members }).map(name => ({
    label: name,
    path: start + pathStep(name),
    schema: schema.properties?.[name] ?? {},
    definitions,
    sample: members[name],
  }));
}
