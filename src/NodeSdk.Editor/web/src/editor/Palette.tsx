import { type FormEvent, type ReactNode, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { ComponentRules, NodeType } from '../api/types';
import { DRAGGED_TYPE } from '../canvas/Canvas';
import { placeLane, placeNode } from '../canvas/commands';
import { search } from '../document/catalog';
import { allowsKind, matchesPattern, offeredTypes, ownerOf } from '../document/owner';
import { DocsLink, humanize } from '../ui/parts';
import { TypeIcon } from '../ui/TypeIcon';
import { useEditor } from './store';

const FIRST_CATEGORIES = ['triggers', 'inputs', 'logic'];

interface Group {
  name: string;
  types: NodeType[];
}

/** Lists the node types that the workflow may use, for the user to click or drag onto the canvas. */
export function Palette(): ReactNode {
  const [query, setQuery] = useState('');
  const types = useEditor(useShallow(state => offeredTypes(state.root)));
  const owner = useEditor(state => ownerOf(state.root));
  const components = Object.values(owner?.components ?? {});
  const found = search(types, query);
  const groups = query ? [{ name: 'Results', types: found }] : groupTypes(found, components);

  const placeFirst = (event: FormEvent): void => {
    event.preventDefault();
    if (found[0]) {
      placeNode(found[0]);
    }
  };

  return (
    <aside className="palette" aria-label="Palette">
      <form onSubmit={placeFirst}>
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
          .filter(group => group.types.length > 0)
          .map(group => (
            <details key={group.name} open>
              <summary>{group.name}</summary>
              {group.types.map(type => (
                <TypeButton key={type.id} type={type} onChoose={() => placeNode(type)} />
              ))}
            </details>
          ))}
        {found.length === 0 && <p className="hint">No node matches.</p>}
      </div>
      <footer>
        {allowsKind(owner, 'swimlane') && <button onClick={placeLane}>Add {owner?.components?.swimlane?.label ?? 'swimlane'}</button>}
        {components.map(rules => (
          <DocsLink key={rules.label} url={rules.docsUrl}>
            About {rules.pluralLabel}
          </DocsLink>
        ))}
      </footer>
    </aside>
  );
}

/** Shows a node type as a button that can be clicked or dragged, with a badge if it comes from an extension. */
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

/** Groups the types by category, after a group of those that the workflow's owner favours. */
function groupTypes(types: NodeType[], components: ComponentRules[]): Group[] {
  const patterns = components.flatMap(rules => rules.favorites);
  const favourites = types.filter(type => patterns.some(pattern => matchesPattern(pattern, type)));
  const categories = new Set([...FIRST_CATEGORIES, ...types.map(type => type.category).sort()]);
  const byCategory = [...categories].map(category => ({
    name: category === 'ai' ? 'AI' : humanize(category),
    types: types.filter(type => type.category === category),
  }));
  return [{ name: 'Favourites', types: favourites }, ...byCategory];
}
