import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { reveal } from '../canvas/commands';
import type { ItemData } from '../canvas/items';
import { useCanvas } from '../canvas/store';
import { INPUTS } from '../document/graph';
import type { Problem } from '../document/problems';
import { showGraphAt, useEditor } from '../editor/store';
import { Mount } from '../plugins/Mount';
import { usePlugins } from '../plugins/registry';
import { InputsPanel } from './InputsPanel';
import { LanePanel } from './LanePanel';
import { NodePanel } from './NodePanel';
import { OutputsPanel } from './OutputsPanel';
import { RunPanel } from './RunPanel';
import { WorkflowPanel } from './WorkflowPanel';

/** The first of the selected items, if any, and how many are selected. */
interface Selection {
  id?: string;
  data?: ItemData;
  count: number;
}

/** Shows the tabs beside the canvas: the settings, the run, the problems, and any that plugins have added. */
export function SidePanel(): ReactNode {
  const tab = useEditor(state => state.tab);
  const problems = useEditor(state => state.problems);
  const panels = usePlugins(plugins => plugins.panels);
  const pluginPanel = panels.find(panel => panel.title === tab);
  return (
    <aside className="side" aria-label="Details">
      <div role="tablist">
        {['Settings', 'Run', 'Problems', ...panels.map(panel => panel.title)].map(name => (
          <button key={name} role="tab" aria-selected={name === tab} onClick={() => useEditor.setState({ tab: name })}>
            {name}
            {name === 'Problems' && problems.length > 0 && (
              <span className="badge" data-status="failed">
                {problems.length}
              </span>
            )}
          </button>
        ))}
      </div>
      <div className="scroll" role="tabpanel">
        <div hidden={tab !== 'Run'}>
          <RunPanel />
        </div>
        {tab === 'Settings' && <Settings />}
        {tab === 'Problems' && <Problems problems={problems} />}
        {pluginPanel && <Mount render={pluginPanel.render} />}
      </div>
    </aside>
  );
}

function Settings(): ReactNode {
  const selection = useCanvas(
    useShallow(({ items }): Selection => {
      const selected = items.filter(item => item.selected);
      return { id: selected[0]?.id, data: selected[0]?.data, count: selected.length };
    }),
  );
  const isReadOnly = useEditor(state => !!state.readOnly);
  return (
    <fieldset disabled={isReadOnly} key={selection.id}>
      <SelectionPanel {...selection} />
    </fieldset>
  );
}

function SelectionPanel({ id, data, count }: Selection): ReactNode {
  if (count > 1) {
    return <p className="hint">{count} are selected. Drag, copy or delete them together.</p>;
  }

  if (!id || !data) {
    return <WorkflowPanel />;
  }

  if (data.node) {
    return <NodePanel node={data.node} type={data.type} />;
  }

  if (data.lane) {
    return <LanePanel id={id} lane={data.lane} />;
  }

  return id === INPUTS ? <InputsPanel /> : <OutputsPanel />;
}

function Problems({ problems }: { problems: Problem[] }): ReactNode {
  if (problems.length === 0) {
    return <p className="hint">The server finds no problem.</p>;
  }

  return problems.map((problem, i) => (
    <button key={i} className="problem" onClick={() => goToProblem(problem)}>
      <b className={problem.severity}>{problem.code}</b> {problem.message}
    </button>
  ));
}

function goToProblem({ steps, node }: Problem): void {
  showGraphAt(steps);
  useEditor.setState({ tab: 'Settings' });
  if (node) {
    reveal(node);
  }
}
