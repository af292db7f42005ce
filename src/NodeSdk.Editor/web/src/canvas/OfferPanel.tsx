import { type ReactNode, useMemo, useState } from 'react';
import type { NodeType } from '../api/types';
import { search } from '../document/catalog';
import { fitInto } from '../document/fitting';
import { edgesOf } from '../document/graph';
import { offeredTypes, ownerOf, whyFull } from '../document/owner';
import { useEditor } from '../editor/store';
import { TypeButton } from '../editor/Palette';
import { placeNode, toCanvas } from './commands';
import { type Offer, useCanvas } from './store';

const SIZE = { width: 260, height: 340 };

/** The node types that fit where a wire was dropped, or into an edge. */
export function OfferPanel({ offer }: { offer: Offer }): ReactNode {
  const [query, setQuery] = useState('');
  const fits = useMemo(() => {
    const { graph, root } = useEditor.getState();
    const opened = { ...graph, edges: edgesOf(graph).filter(edge => edge.from !== offer.edge?.from || edge.to !== offer.edge.to) };
    return new Map(
      offeredTypes(root)
        .filter(type => !whyFull(ownerOf(root), graph, type.kind))
        .map(type => [type, fitInto(opened, ownerOf(root), offer, type)]),
    );
  }, [offer]);
  const found = search(
    [...fits.keys()].filter(type => fits.get(type)),
    query,
  );
  const close = (): void => useCanvas.setState({ offer: undefined });
  const choose = (type: NodeType | undefined): void => {
    const { x, y } = toCanvas(offer.at);
    if (type)
      placeNode(
        type,
        { x: x - (offer.to ? (offer.from ? 100 : 200) : 0), y: y + (offer.edge ? 50 : -55) },
        { ...offer, ...fits.get(type) },
      );
    close();
  };

  return (
    <div
      className="offer"
      role="dialog"
      aria-label="Nodes that fit"
      onKeyDown={event => event.key === 'Escape' && close()}
      style={{ ...SIZE, left: Math.min(offer.at.x, innerWidth - SIZE.width), top: Math.min(offer.at.y, innerHeight - SIZE.height) }}
    >
      <form onSubmit={event => (event.preventDefault(), choose(found[0]))}>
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
