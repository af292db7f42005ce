import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMarkers } from '../canvas/markers';
import type { Graph } from '../document/graph';
import { edit } from '../editor/store';
import { NameInput } from '../forms/NameInput';
import { notify } from '../ui/notices';
import { IconButton } from '../ui/parts';
import { ProblemMessages } from '../ui/ProblemMessages';

interface Props {
  /** `INPUTS` or `OUTPUTS`. */
  node: string;
  name: string;
  takenNames: string[];
  onRename: (graph: Graph, name: string) => void;
  onDelete: (graph: Graph) => void;
  children: ReactNode;
}

/** Shows one input or output of the graph with its problems, and lets the user rename or delete it. */
export function NamedEntry({ node, name, takenNames, onRename, onDelete, children }: Props): ReactNode {
  const problems = useMarkers(markers => markers.problems).filter(problem => problem.node === node && problem.field === name);
  const rename = (to: string): void => {
    if (to.includes('.') || takenNames.includes(to)) {
      notify(`A name has no dot, and is not in use. '${to}' will not do.`);
      return;
    }

    edit(graph => onRename(graph, to));
  };

  return (
    <section className="entry">
      <div className="row">
        <NameInput label="Name" value={name} onCommit={rename} />
        <IconButton icon={Trash2} label={`Delete ${name}`} onClick={() => edit(onDelete)} />
      </div>
      {children}
      <ProblemMessages problems={problems} />
    </section>
  );
}
