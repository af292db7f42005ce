import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { reveal } from '../canvas/commands';
import { useCanvas } from '../canvas/store';
import { INPUTS } from '../document/graph';
import type { Problem } from '../document/problems';
import { enter, useEditor } from '../editor/store';
import { Mount } from '../plugins/Mount';
import { usePlugins } from '../plugins/registry';
import { InputsPanel, OutputsPanel } from './EndsPanels';
import { LanePanel } from './LookSection';
import { NodePanel } from './NodePanel';
import { RunPanel } from './RunPanel';
import { WorkflowPanel } from './WorkflowPanel';

export function SidePanel(): ReactNode {
  const [tab, problems, panels] = [
    useEditor(state => state.tab),
    useEditor(state => state.problems),
    usePlugins(plugins => plugins.panels),
  ];
  const custom = panels.find(panel => panel.title === tab);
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
        {custom && <Mount render={custom.render} />}
      </div>
    </aside>
  );
}

function Settings(): ReactNode {
  const [id, data, count] = useCanvas(
    useShallow(({ items }) => {
      const chosen = items.filter(item => item.selected);
      return [chosen[0]?.id, chosen[0]?.data, chosen.length] as const;
    }),
  );
  const isReadOnly = useEditor(state => !!state.readOnly);
  return (
    <fieldset disabled={isReadOnly} key={id}>
      {count > 1 ? (
        <p className="hint">{count} are selected. Drag, copy or delete them together.</p>
      ) : !id || !data ? (
        <WorkflowPanel />
      ) : data.node ? (
        <NodePanel node={data.node} type={data.type} />
      ) : data.lane ? (
        <LanePanel id={id} lane={data.lane} />
      ) : id === INPUTS ? (
        <InputsPanel />
      ) : (
        <OutputsPanel />
      )}
    </fieldset>
  );
}

function Problems({ problems }: { problems: Problem[] }): ReactNode {
  const show = ({ steps, node }: Problem): void => {
    enter(steps);
    useEditor.setState({ tab: 'Settings' });
    if (node) reveal(node);
  };

  return problems.length === 0 ? (
    <p className="hint">The server finds no problem.</p>
  ) : (
    problems.map((problem, i) => (
      <button key={i} className="problem" onClick={() => show(problem)}>
        <b className={problem.severity}>{problem.code}</b> {problem.message}
      </button>
    ))
  );
}
