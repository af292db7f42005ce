import { Cable, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Json, NodeType } from '../api/types';
import { remove, wire } from '../canvas/commands';
import { useCanvas } from '../canvas/store';
import { edgesOf, findNode, type GraphNode, INPUTS, joinEnd } from '../document/graph';
import { isObject } from '../document/jsonc';
import { findPort, fits, NEW_PORT, type Port, portsOf } from '../document/ports';
import type { Problem } from '../document/problems';
import { type End, targetSchema, toEnd } from '../document/wiring';
import { edit, enter, useEditor } from '../editor/store';
import { Field, NameInput } from '../forms/Field';
import { TemplatePicker } from '../forms/TemplatePicker';
import { IconButton } from '../ui/parts';

/** A node's parameters by section, and then any others that its config sets. */
export function ParameterFields({ node, type, problems }: { node: GraphNode; type?: NodeType; problems: Problem[] }): ReactNode {
  const declared = portsOf(type?.parameterSchema).filter(({ schema }) => schema['x-configurable'] || schema['x-connectable']);
  const ports = [
    ...declared,
    ...Object.keys(node.config ?? {})
      .filter(name => !findPort(declared, name))
      .map((name): Port => ({ name, schema: { 'x-configurable': true, 'x-label': name } })),
  ];
  const fieldsOf = (section?: string): ReactNode =>
    ports
      .filter(port => port.schema['x-section'] === section)
      .map(port => (
        <Parameter
          key={port.name}
          node={node}
          type={type}
          port={port}
          problems={problems.filter(problem => problem.field?.toLowerCase() === port.name.toLowerCase())}
        />
      ));
  return (
    <>
      {fieldsOf(undefined)}
      {[...new Set(ports.flatMap(port => port.schema['x-section'] ?? []))].map(section => (
        <details key={section} open>
          <summary>{section}</summary>
          {fieldsOf(section)}
        </details>
      ))}
      {type?.parameterSchema['x-extra-parameters'] && (
        <label className="field">
          Add a parameter
          <NameInput label="Add a parameter" value="" onCommit={name => configure(node.id, name, node.config?.[name] ?? '')} />
        </label>
      )}
    </>
  );
}

function Parameter({ node, type, port, problems }: { node: GraphNode; type?: NodeType; port: Port; problems: Problem[] }): ReactNode {
  const [isWiring, setWiring] = useState(false);
  const [{ name, schema }, value] = [port, node.config?.[port.name]];
  const isExtra = !findPort(portsOf(type?.parameterSchema), name);

  // The field of an extra parameter would go with its value.
  const set = (changed: Json | undefined): void =>
    configure(node.id, name, changed === undefined && isExtra && value !== '' ? '' : changed);
  if (schema['x-subgraph']) {
    const open = (): void => {
      if (!isObject(value)) set({});
      enter([...useEditor.getState().steps, { node: node.id, parameter: name }]);
    };

    // Its own graph is replaced by an id only once it is empty.
    const isFilled = isObject(value) && Array.isArray(value.nodes) && value.nodes.length > 0;
    return (
      <Field
        port={{ ...port, schema: { type: 'string', description: schema.description, 'x-placeholder': "Or another workflow's id" } }}
        value={isObject(value) ? undefined : value}
        onChange={isFilled ? undefined : set}
        problems={problems}
      >
        {typeof value !== 'string' && <button onClick={open}>Enter the body</button>}
      </Field>
    );
  }

  const insert = (controlId: string, template: string): void => {
    const caret = (document.getElementById(controlId) as HTMLInputElement | null)?.selectionStart;
    set(
      typeof value === 'string' && !schema['x-secret'] && caret != null ? value.slice(0, caret) + template + value.slice(caret) : template,
    );
  };
  const tools = (controlId: string): ReactNode => (
    <>
      {isExtra && <IconButton icon={X} label={`Remove ${name}`} onClick={() => configure(node.id, name, undefined)} />}
      {schema['x-connectable'] && <IconButton icon={Cable} label="Wire it" aria-expanded={isWiring} onClick={() => setWiring(!isWiring)} />}
      {schema['x-configurable'] && !schema['x-literal'] && (
        <TemplatePicker node={node.id} onPick={template => insert(controlId, template)} />
      )}
    </>
  );
  return (
    <Field
      port={port}
      definitions={type?.parameterSchema.$defs}
      value={value}
      onChange={schema['x-configurable'] ? set : undefined}
      problems={problems}
      tools={tools}
    >
      <WireChoice to={{ node: node.id, port: name }} offersMore={isWiring} onDone={() => setWiring(false)} />
    </Field>
  );
}

/** The wires that reach an end, and a list to draw another from, for those who use no pointer. */
export function WireChoice({ to, offersMore = true, onDone }: { to: End; offersMore?: boolean; onDone?: () => void }): ReactNode {
  const graph = useEditor(state => state.graph);
  const sources = !offersMore
    ? []
    : useCanvas
        .getState()
        .items.filter(item => item.id !== to.node && item.type !== 'note' && item.type !== 'lane')
        .flatMap(item => [
          ...(to.port || !item.data.node ? [] : [item.id]),
          ...item.data.sources
            .filter(
              port =>
                port.name !== NEW_PORT &&
                (to.port ? fits(port.schema, targetSchema(graph, to)) : item.id !== INPUTS && port.schema['x-branch']),
            )
            .map(port => joinEnd(item.id, port.name)),
        ]);
  return (
    <>
      {edgesOf(graph)
        .filter(edge => toEnd(edge.to).node === to.node && toEnd(edge.to).port.toLowerCase() === to.port.toLowerCase())
        .map((edge, i) => (
          <div key={i} className="chip">
            <span>From {edge.from}</span>
            <IconButton icon={X} label={`Unwire ${edge.from}`} onClick={() => remove([], [edge])} />
          </div>
        ))}
      {offersMore && (
        <select aria-label="Wire from" value="" onChange={event => wire(toEnd(event.target.value), to) && onDone?.()}>
          <option value="">Wire from…</option>
          {sources.map(source => (
            <option key={source}>{source}</option>
          ))}
        </select>
      )}
    </>
  );
}

function configure(id: string, name: string, value: Json | undefined): void {
  edit(graph => Object.assign((findNode(graph, id)!.config ??= {}), { [name]: value }), `${id}.config.${name}`);
}
