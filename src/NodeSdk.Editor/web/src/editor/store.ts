import { create } from 'zustand';
import type { Workflow } from '../api/types';
import { descend, editGraph, type Graph, readGraph, type Step } from '../document/graph';
import type { Problem } from '../document/problems';
import { notify } from '../ui/notices';

/** A text, and the revision whose secrets its masks stand for. */
interface Version {
  text: string;
  secretsFrom?: number;
}

export interface EditorState extends Version {
  id: string;
  /** As the server last gave it. A new workflow has none. */
  saved?: Workflow;
  /** The revision that the text was made from. */
  basedOn?: number;
  /** Why it cannot be changed, if that is so. */
  readOnly?: string;
  root: Graph;
  /** The way into the nested graph that is shown. */
  steps: Step[];
  graph: Graph;
  past: Version[];
  future: Version[];
  problems: Problem[];
  /** A newer revision that a save has met. */
  conflict?: Workflow;
  tab: string;
}

const HISTORY = 200;
const TYPING_PAUSE = 1000;

export const BLANK: EditorState = {
  id: '',
  text: '{}',
  root: {},
  steps: [],
  graph: {},
  past: [],
  future: [],
  problems: [],
  tab: 'Settings',
};

export const useEditor = create<EditorState>(() => BLANK);

let lastEdit: { topic?: string; at: number } = { at: 0 };

/** The state that follows from a text. If the nested graph that was shown is gone, the root is shown. */
export function withText(text: string, steps: Step[]): Pick<EditorState, 'text' | 'root' | 'steps' | 'graph'> {
  const root = readGraph(text);
  const graph = descend(root, steps);
  return { text, root, steps: graph ? steps : [], graph: graph ?? root };
}

export function isDirty(state: EditorState): boolean {
  return !state.readOnly && state.text !== state.saved?.text;
}

/** Changes the graph that is shown, as one step of undo. Edits of one topic in quick succession share a step. */
export function edit(change: (graph: Graph, root: Graph) => void, topic?: string): void {
  const { text, steps } = useEditor.getState();
  replaceText(
    editGraph(text, root => change(descend(root, steps)!, root)),
    topic,
  );
}

export function replaceText(text: string, topic?: string): void {
  const state = useEditor.getState();
  if (text === state.text) return;
  if (state.readOnly) return notify(state.readOnly);

  const continues = topic !== undefined && topic === lastEdit.topic && Date.now() - lastEdit.at < TYPING_PAUSE;
  lastEdit = { topic, at: Date.now() };
  useEditor.setState({
    ...withText(text, state.steps),
    past: continues ? state.past : [...state.past.slice(1 - HISTORY), { text: state.text, secretsFrom: state.secretsFrom }],
    future: [],
  });
}

export function undo(): void {
  travel('past', 'future');
}

export function redo(): void {
  travel('future', 'past');
}

export function enter(steps: Step[]): void {
  useEditor.setState(state => withText(state.text, steps));
}

function travel(from: 'past' | 'future', to: 'past' | 'future'): void {
  lastEdit = { at: 0 };
  const { text, secretsFrom, steps, [from]: left, [to]: entered } = useEditor.getState();
  const version = left.at(-1);
  if (version)
    useEditor.setState({
      ...version,
      ...withText(version.text, steps),
      [from]: left.slice(0, -1),
      [to]: [...entered, { text, secretsFrom }],
    });
}
