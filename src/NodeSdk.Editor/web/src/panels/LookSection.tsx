import type { ReactNode } from 'react';
import type { Json, NodeType, Schema } from '../api/types';
import { SHAPES } from '../canvas/Card';
import { findNode, type Graph, type GraphNode, nodesOf, typeOf, type View } from '../document/graph';
import { edit, useEditor } from '../editor/store';
import { Fields } from '../forms/Field';
import { Swatches } from './Swatches';

/** Edits how a node is drawn: its colour, and its shape or, for a note, the node that it is attached to. */
export function LookSection({ node, type }: { node: GraphNode; type?: NodeType }): ReactNode {
  const graph = useEditor(state => state.graph);
  const changeField = (key: string, value: Json | undefined): void => {
    // A width that suited the old shape is dropped with it.
    changeView(node.id, key === 'shape' ? { shape: value as string | undefined, width: undefined } : { [key]: value });
  };

  return (
    <details open>
      <summary>Look</summary>
      <Swatches value={node['x-view']?.color} onChange={color => changeView(node.id, { color })} />
      <Fields
        schema={type?.kind === 'annotation' ? attachmentForm(graph) : shapeForm(type)}
        values={node['x-view']}
        onChange={changeField}
      />
    </details>
  );
}

function attachmentForm(graph: Graph): Schema {
  const targets = nodesOf(graph).filter(node => typeOf(node)?.kind !== 'annotation');
  return { properties: { attachedTo: { enum: targets.map(node => node.id) } } };
}

function shapeForm(type: NodeType | undefined): Schema {
  const shapes = SHAPES.filter(shape => !type?.supportedShapes?.length || type.supportedShapes.includes(shape));
  return { properties: { shape: { enum: shapes, default: type?.shape ?? 'card' } } };
}

function changeView(id: string, change: View): void {
  edit(graph => {
    const node = findNode(graph, id)!;
    node['x-view'] ??= {};
    Object.assign(node['x-view'], change);
  });
}
