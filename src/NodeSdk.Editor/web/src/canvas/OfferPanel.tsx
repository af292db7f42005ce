import { type FormEvent, type KeyboardEvent, type ReactNode, useMemo, useState } from 'react';
import type { NodeType } from '../api/types';
import { search } from '../document/catalog';
import { findFittingPorts, type FittingPorts } from '../document/fitting';
import { edgesOf, type Point } from '../document/graph';
import { offeredTypes, ownerOf, whyAtLimit } from '../document/owner';
import { TypeButton } from '../editor/Palette';
import { useEditor } from '../editor/store';
import { placeNode, toCanvas } from './commands';
import { type Offer, useCanvas } from './store';

const SIZE = { width: 260, height: 340 };

/** Lists the node types that fit where an edge was dropped, or in the middle of an edge, and adds the one that is chosen. */
export function OfferPanel({ offer }: { offer: Offer }): ReactNode {
  const [query, setQuery] = useState('');
  const fitting = useMemo(() => findFittingTypes(offer), [offer]);
  const found = search([...fitting.keys()], query);
  const close = (): void => useCanvas.setState({ offer: undefined });

  const choose = (type: NodeType | undefined): void => {
    if (type) {
      placeNode(type, positionFor(offer), { ...offer, ...fitting.get(type) });
    }

    close();
  };

  const chooseFirst = (event: FormEvent): void => {
    event.preventDefault();
    choose(found[0]);
  };

  const closeOnEscape = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') {
      close();
    }
  };

  return (
    <div
      className="offer"
      role="dialog"
      aria-label="Nodes that fit"
      onKeyDown={closeOnEscape}
      style={{ ...SIZE, left: Math.min(offer.at.x, innerWidth - SIZE.width), top: Math.min(offer.at.y, innerHeight - SIZE.height) }}
    >
      <form onSubmit={chooseFirst}>
        <input type="search" autoFocus placeholder="Nodes that fit" value={query} onChange={event => setQuery(event.target.value)} />
      </form>
      <div className="scroll">
        {found.map(type => (
          <TypeButton key={type.id} type={type} onChoose={choose} />
        ))}
        {found.length === 0 && <p className="hint">No node fits here.</p>}
      </div>
    </div>
  );
}

/** Returns the types that may be added here, each with the ports by which it would be connected. */
function findFittingTypes(offer: Offer): Map<NodeType, FittingPorts> {
  const { graph, root } = useEditor.getState();
  const owner = ownerOf(root);
  const otherEdges = edgesOf(graph).filter(edge => edge.from !== offer.edge?.from || edge.to !== offer.edge.to);
  const withoutEdge = { ...graph, edges: otherEdges };
  const fitting = new Map<NodeType, FittingPorts>();
  for (const type of offeredTypes(root)) {
    if (whyAtLimit(owner, graph, type.kind)) {
      continue;
    }

    const ports = findFittingPorts(withoutEdge, owner, offer, type);
    if (ports) {
      fitting.set(type, ports);
    }
  }

  return fitting;
}

/** Returns where the new node goes: below the edge that it replaces, or with its port near the pointer. */
function positionFor({ at, from, to, edge }: Offer): Point {
  const pointer = toCanvas(at);
  const y = pointer.y + (edge ? 50 : -55);
  if (!to) {
    return { x: pointer.x, y };
  }

  return { x: pointer.x - (from ? 100 : 200), y };
}
