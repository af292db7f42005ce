import { type ReactNode, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { NodeType } from '../api/types';
import { DRAGGED_TYPE } from '../canvas/Canvas';
import { placeLane, placeNode } from '../canvas/commands';
import { search } from '../document/catalog';
import { hasKind, matches, offeredTypes, ownerOf } from '../document/owner';
import { DocsLink, humanize } from '../ui/parts';
import { TypeIcon } from '../ui/TypeIcon';
import { useEditor } from './store';

const FIRST_CATEGORIES = ['triggers', 'inputs', 'logic'];

export function Palette(): ReactNode {
  const [query, setQuery] = useState('');
  const [types, owner] = [useEditor(useShallow(state => offeredTypes(state.root))), useEditor(state => ownerOf(state.root))];
  const [found, components] = [search(types, query), Object.values(owner?.components ?? {})];
  const favourites = found.filter(type => components.some(rules => rules.favorites.some(pattern => matches(pattern, type))));
  const categories = [...new Set([...FIRST_CATEGORIES, ...found.map(type => type.category).sort()])];
  const groups = query
    ? [['Results', found] as const]
    : [
        ['Favourites', favourites] as const,
        ...categories.map(name => [name === 'ai' ? 'AI' : humanize(name), found.filter(type => type.category === name)] as const),
      ];
  return (
    <aside className="palette" aria-label="Palette">
      <form onSubmit={event => (event.preventDefault(), found[0] && placeNode(found[0]))}>
        <input
          type="search"
          placeholder="Search nodes  /"
          aria-label="Search nodes"
          value={query}
          onChange={event => setQuery(event.target.value)}
        />
      </form>
      <div className="scroll">
        {groups
          .filter(([, members]) => members.length > 0)
          .map(([name, members]) => (
            <details key={name} open>
              <summary>{name}</summary>
              {members.map(type => (
                <TypeButton key={type.id} type={type} onChoose={() => placeNode(type)} />
              ))}
            </details>
          ))}
        {found.length === 0 && <p className="hint">No node matches.</p>}
      </div>
      <footer>
        {hasKind(owner, 'swimlane') && <button onClick={placeLane}>Add {owner?.components?.swimlane?.label ?? 'swimlane'}</button>}
        {components.map(rules => (
          <DocsLink key={rules.label} url={rules.docsUrl}>
            About {rules.pluralLabel}
          </DocsLink>
        ))}
      </footer>
    </aside>
  );
}

export function TypeButton({ type, onChoose }: { type: NodeType; onChoose: (type: NodeType) => void }): ReactNode {
  return (
    <button
      className="type"
      draggable
      title={`${type.id}\n${type.description ?? ''}`}
      onClick={() => onChoose(type)}
      onDragStart={event => event.dataTransfer.setData(DRAGGED_TYPE, type.id)}
    >
      <TypeIcon icon={type.icon} color={type.color} />
      <span>{type.label}</span>
      {type.provider !== 'core' && type.provider !== 'host' && (
        <span className="badge" title="From an extension">
          {type.provider}
        </span>
      )}
    </button>
  );
}
