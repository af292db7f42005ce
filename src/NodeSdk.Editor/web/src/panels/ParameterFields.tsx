import { Cable, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Json, NodeType } from '../api/types';
import { findNode, type GraphNode } from '../document/graph';
import { isObject } from '../document/jsonc';
import { findPort, type Port, portsOf } from '../document/ports';
import type { Problem } from '../document/problems';
import { edit, showGraphAt, useEditor } from '../editor/store';
import { Field } from '../forms/Field';
import { NameInput } from '../forms/NameInput';
import { TemplatePicker } from '../forms/TemplatePicker';
import { IconButton } from '../ui/parts';
import { IncomingEdges } from './IncomingEdges';

interface Props {
  node: GraphNode;
  type?: NodeType;
  problems: Problem[];
}

interface ParameterProps extends Props {
  port: Port;
}

/** Shows a field for each of a node's parameters, by section, and for any other name that its config sets. */
export function ParameterFields({ node, type, problems }: Props): ReactNode {
  const declared = portsOf(type?.parameterSchema).filter(({ schema }) => schema['x-configurable'] || schema['x-connectable']);
  const extras = Object.keys(node.config ?? {})
    .filter(name => !findPort(declared, name))
    .map((name): Port => ({ name, schema: { 'x-configurable': true, 'x-label': name } }));
  const ports = [...declared, ...extras];
  const sections = new Set(ports.flatMap(port => port.schema['x-section'] ?? []));

  const fieldFor = (port: Port): ReactNode => {
    const Parameter = port.schema['x-subgraph'] ? BodyParameter : ValueParameter;
    const ownProblems = problems.filter(problem => problem.field?.toLowerCase() === port.name.toLowerCase());
    return <Parameter key={port.name} node={node} type={type} port={port} problems={ownProblems} />;
  };

  const fieldsIn = (section?: string): ReactNode => ports.filter(port => port.schema['x-section'] === section).map(fieldFor);
  return (
    <>
      {fieldsIn(undefined)}
      {[...sections].map(section => (
        <details key={section} open>
          <summary>{section}</summary>
          {fieldsIn(section)}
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

/** Edits a parameter that takes a graph, such as a loop's body: either a nested graph or the id of another workflow. */
function BodyParameter({ node, port, problems }: ParameterProps): ReactNode {
  const value = node.config?.[port.name];
  const set = (changed: Json | undefined): void => configure(node.id, port.name, changed);
  const enterBody = (): void => {
    if (!isObject(value)) {
      set({});
    }

    showGraphAt([...useEditor.getState().steps, { node: node.id, parameter: port.name }]);
  };

  // A nested graph can be replaced by an id only once it is empty.
  const hasNodes = isObject(value) && Array.isArray(value.nodes) && value.nodes.length > 0;
  const idSchema = { type: 'string', description: port.schema.description, 'x-placeholder': "Or another workflow's id" };
  return (
    <Field
      port={{ ...port, schema: idSchema }}
      value={isObject(value) ? undefined : value}
      onChange={hasNodes ? undefined : set}
      problems={problems}
    >
      {typeof value !== 'string' && <button onClick={enterBody}>Enter the body</button>}
    </Field>
  );
}

/** Edits a parameter that takes a value, which may be typed, given by a template or brought by an edge. */
function ValueParameter({ node, type, port, problems }: ParameterProps): ReactNode {
  const [isConnecting, setConnecting] = useState(false);
  const { name, schema } = port;
  const value = node.config?.[name];
  const isExtra = !findPort(portsOf(type?.parameterSchema), name);

  const set = (changed: Json | undefined): void => {
    // An extra parameter has a field only while it has a value, so clearing its text must not unset it.
    const keepsField = changed === undefined && isExtra && value !== '';
    configure(node.id, name, keepsField ? '' : changed);
  };

  const insertTemplate = (controlId: string, template: string): void => {
    const caret = (document.getElementById(controlId) as HTMLInputElement | null)?.selectionStart;
    const canInsert = typeof value === 'string' && !schema['x-secret'] && caret != null;
    set(canInsert ? value.slice(0, caret) + template + value.slice(caret) : template);
  };

  const tools = (controlId: string): ReactNode => (
    <>
      {isExtra && <IconButton icon={X} label={`Remove ${name}`} onClick={() => configure(node.id, name, undefined)} />}
      {schema['x-connectable'] && (
        <IconButton icon={Cable} label="Wire it" aria-expanded={isConnecting} onClick={() => setConnecting(!isConnecting)} />
      )}
      {schema['x-configurable'] && !schema['x-literal'] && (
        <TemplatePicker node={node.id} onPick={template => insertTemplate(controlId, template)} />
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
      <IncomingEdges to={{ node: node.id, port: name }} canAdd={isConnecting} onAdded={() => setConnecting(false)} />
    </Field>
  );
}

function configure(id: string, name: string, value: Json | undefined): void {
  edit(graph => {
    const node = findNode(graph, id)!;
    node.config ??= {};
    Object.assign(node.config, { [name]: value });
  }, `${id}.config.${name}`);
}
