import { create } from 'zustand';
import { type Problem, problemsAt } from '../document/problems';
import { useEditor } from '../editor/store';
import { type Call, callsByNode } from '../runs/calls';
import { useRun } from '../runs/store';

/**
 * The problems and the calls of each node in the graph that is shown. They are kept apart from the canvas's items, so that a run renders
 * only the nodes that it touches.
 */
export const useMarkers = create<{ problems: Problem[]; calls: Map<string, Call[]> }>(() => ({ problems: [], calls: new Map() }));

function update(): void {
  const { problems, steps } = useEditor.getState();
  useMarkers.setState({ problems: problemsAt(problems, steps), calls: callsByNode(useRun.getState().calls, steps) });
}

useEditor.subscribe((state, before) => {
  if (state.problems !== before.problems || state.steps !== before.steps) {
    update();
  }
});
useRun.subscribe(update);
